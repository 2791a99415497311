package io.talkaround.firmware.keys.lab;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.firmware.keys.ring.KeyLine;
import io.talkaround.firmware.keys.ring.KeyStore;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.Kms;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.ReplayWindow;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.LongStream;

/** A team's own KMS and group key server in one. */
public final class LabDomain {
    /** Who signs group keys in a lab domain. */
    public static final String GMS = "sip:gms@talkaround.invalid";

    static final long DAY = 86_400;

    private Kms kms;
    private HeldKeys keys;

    private LabDomain(Kms kms, HeldKeys keys) {
        this.kms = kms;
        this.keys = keys;
    }

    public static LabDomain create(String kmsUri, long periodSeconds) {
        Kms kms = Kms.create(kmsUri, periodSeconds, Entropy.SOURCE);
        return new LabDomain(kms, HeldKeys.NONE.with(kms.domain(), List.of()));
    }

    /** For a trial that keeps it in memory. */
    public static LabDomain create() {
        return create("kms.talkaround.invalid", 30 * DAY);
    }

    public Kms kms() {
        return kms;
    }

    /** The certificate and every group's keys. */
    public HeldKeys keys() {
        return keys;
    }

    /** The group's newest key. If it has none, one is made that is active at once and for ever. */
    public TrafficKey groupKey(McpttId group) {
        List<TrafficKey> all = keys.groupKeys(group);
        return all.isEmpty() ? renew(group, 0, 0, 0) : all.get(all.size() - 1);
    }

    /** Adds a key, and has the earlier ones expire by {@code retirement}. Times are Unix seconds; 0 sets no limit. */
    public TrafficKey renew(McpttId group, long activation, long expiry, long retirement) {
        for (TrafficKey old : keys.groupKeys(group)) keys = keys.with(group, old.endingBy(retirement));
        TrafficKey key = TrafficKey.create(Purpose.GMK, Entropy.SOURCE).valid(activation, expiry);
        keys = keys.with(group, key);
        return key;
    }

    /**
     * Shuts out every radio that is not issued keys again: it voids all identity keys, and revokes and replaces the keys
     * of these groups. None of that depends on a clock.
     */
    public void shutOut(List<McpttId> groups) {
        shutOut(groups, 0);
    }

    /** A domain that has come from a backup needs a {@code leastOffset} above any that its radios have had since. */
    public void shutOut(List<McpttId> groups, long leastOffset) {
        kms = new Kms(kms.domain().successor(leastOffset), kms.encryptionSecret(), kms.authenticationSecret());
        keys = keys.with(kms.domain(), List.of());
        long now = Instant.now().getEpochSecond();
        for (McpttId group : groups) {
            for (TrafficKey old : keys.groupKeys(group))
                keys = keys.with(group, old.endingBy(now).revoked());
            renew(group, 0, 0, 0);
        }
    }

    /** Has the group's newest key expire then. */
    TrafficKey limit(McpttId group, long expiry) {
        keys = keys.with(group, groupKey(group).endingBy(expiry));
        return groupKey(group);
    }

    /** A sentence for a group that has no key, if one whose ID differs only in letter case has; else empty. */
    String hintAt(McpttId group) {
        return keys.groups().keySet().stream()
                .filter(known -> !known.equals(group) && known.toString().equalsIgnoreCase(group.toString()))
                .sorted()
                .findFirst()
                .map(known -> " Did you mean " + known + "? Letter case counts in an ID.")
                .orElse("");
    }

    /** The certificate, and the URI's identity keys for each period from one time to the other. */
    public HeldKeys identity(String uri, long fromUtc, long untilUtc) {
        Domain domain = kms.domain();
        return HeldKeys.NONE.with(
                domain,
                LongStream.rangeClosed(domain.periodAt(fromUtc), domain.periodAt(untilUtc))
                        .mapToObj(period -> kms.issue(uri, period, Entropy.SOURCE))
                        .toList());
    }

    /** Keys a radio that is not running, for the next day at least. A group that has no key yet gets one. */
    public void keyRadio(Path state, McpttId user, List<McpttId> groups) throws Failure {
        long now = Instant.now().getEpochSecond();
        groups.forEach(this::groupKey);
        issue(user, groups, now, now + DAY).installIn(state, false);
    }

    /**
     * Expired group keys are only named, so that a new member cannot read what was said under them. Revoked ones are
     * named whatever their group, since the radio may have been in it once.
     */
    Issue issue(McpttId user, List<McpttId> groups, long now, long until) {
        HeldKeys issued = identity(user.toString(), now - ReplayWindow.SKEW_SECONDS, until);
        List<Issue.Retired> retired = new ArrayList<>();
        for (McpttId group : new TreeSet<>(keys.groups().keySet())) {
            for (TrafficKey key : keys.groupKeys(group)) {
                if (!key.isRevoked() && !groups.contains(group)) continue;
                if (key.isExpired(now)) retired.add(new Issue.Retired(group, key.id(), key.expiry(), key.isRevoked()));
                else issued = issued.with(group, key);
            }
        }
        return new Issue(issued, retired);
    }

    List<String> lines() {
        List<String> lines =
                new ArrayList<>(List.of(KeyLine.of("master", kms.encryptionSecret(), kms.authenticationSecret())));
        lines.addAll(KeyStore.lines(keys));
        return lines;
    }

    static LabDomain parse(List<String> lines) throws IOException {
        HeldKeys keys = KeyStore.parse(lines);
        Domain domain = keys.domain();
        if (domain == null || !lines.get(0).matches("master( ([0-9a-f]{2})+){2}"))
            throw new IOException("it is damaged");
        KeyLine master = new KeyLine(lines.get(0));
        return new LabDomain(new Kms(domain, master.octets(), master.octets()), keys);
    }
}
