package io.talkaround.hil.provisioning;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.Kms;
import io.talkaround.protocol.security.keys.KmsXml;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/** A security domain in memory: its KMS, and the GMKs of its groups. Any thread may call it. */
public final class LabKeys {
    private static final long PERIOD_S = Duration.ofDays(30).toSeconds();

    private final RandomGenerator random = new SecureRandom();
    private final Kms kms;
    private final Map<String, List<TrafficKey>> groups = new HashMap<>();
    private final Map<List<?>, IdentityKeys> issued = new HashMap<>();

    /** A new domain. */
    public LabKeys() {
        this(Kms.create("kms.example.org", PERIOD_S, new SecureRandom()));
    }

    public LabKeys(Kms kms) {
        this.kms = kms;
    }

    /** What a user or a server of this URI holds in the present key period. */
    public synchronized HeldKeys keysOf(String uri) {
        return HeldKeys.NONE.with(kms.domain(), List.of(keySet(uri, kms.domain().periodAt(now()))));
    }

    /** All who have been given keys. */
    public synchronized List<String> users() {
        return issued.values().stream().map(IdentityKeys::uri).distinct().toList();
    }

    /** The newest is last. A group gets its first when it is first asked for. */
    public synchronized List<TrafficKey> groupKeys(String group) {
        if (!groups.containsKey(group)) addGroupKey(group);
        return List.copyOf(groups.getOrDefault(group, List.of()));
    }

    synchronized void addGroupKey(String group) {
        List<TrafficKey> keys = groups.computeIfAbsent(group, any -> new ArrayList<>());
        keys.add(TrafficKey.create(Purpose.GMK, random).valid(keys.isEmpty() ? 0 : now(), 0));
    }

    /** The I_MESSAGEs of the last two. */
    List<Octets> groupKeysFor(String user, String group) {
        List<TrafficKey> keys = groupKeys(group);
        List<Octets> messages = new ArrayList<>();
        try {
            for (TrafficKey key : keys.subList(Math.max(0, keys.size() - 2), keys.size())) {
                messages.add(IMessage.create(
                        keysOf(ProvisioningServer.GMS),
                        ProvisioningServer.GMS,
                        user,
                        key,
                        List.of(McpttId.of(group)),
                        IMessage.Identities.HIDDEN,
                        now(),
                        random));
            }
        } catch (Refusal impossible) {
            throw new IllegalStateException(impossible);
        }
        return messages;
    }

    String init(String user, String url) {
        return KmsXml.writeCertificate(kms.domain(), user, url, now()).text();
    }

    /** For the present period, or for the next if the URL ends in a time. */
    String keyProv(String user, String url) {
        long period = kms.domain().periodAt(now()) + (url.matches(".*/\\p{XDigit}{16}") ? 1 : 0);
        return KmsXml.writeKeySets(kms.domain(), user, List.of(keySet(user, period)), url, now())
                .text();
    }

    private synchronized IdentityKeys keySet(String uri, long period) {
        return issued.computeIfAbsent(List.of(uri, period), any -> kms.issue(uri, period, random));
    }

    private static long now() {
        return Instant.now().getEpochSecond();
    }
}
