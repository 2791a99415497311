package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The long-lived keys of one radio or server. It never changes, so any thread may read it.
 *
 * @param identities in the order of their periods
 * @param groups the GMKs of each group ID, the revoked first and then in the order of their activation
 */
public record HeldKeys(@Nullable Domain domain, List<IdentityKeys> identities, Map<McpttId, List<TrafficKey>> groups) {
    public static final HeldKeys NONE = new HeldKeys(null, List.of(), Map.of());

    /** Past these limits the earliest go. */
    public static final int MAX_IDENTITIES = 128, MAX_KEYS_PER_GROUP = 16;

    private static final String BY_HAND = " with 'talkaround keys', and run the radio with the same --state directory.";

    public HeldKeys {
        identities = List.copyOf(identities);
        groups = Map.copyOf(groups);
    }

    /** The certificate, if it is valid at that time. */
    public Domain domainAt(long utcSeconds) throws Refusal {
        if (domain == null) throw new Refusal("There are no identity keys. Log in, or install some" + BY_HAND);
        if (utcSeconds < domain.validFrom() || (domain.validTo() != 0 && utcSeconds >= domain.validTo())) {
            throw new Refusal("The certificate of " + domain.kmsUri() + " is not valid at "
                    + Instant.ofEpochSecond(utcSeconds) + ". Check the clock, or get new keys.");
        }
        return domain;
    }

    public IdentityKeys identityAt(String uri, long utcSeconds) throws Refusal {
        Domain issuer = domainAt(utcSeconds);
        long period = issuer.periodAt(utcSeconds);
        IdentityKeys earlier = null;
        for (IdentityKeys keys : identities) {
            if (!keys.uri().equals(uri)) continue;
            if (keys.period() == period) return keys;
            if (keys.period() < period) earlier = keys;
        }
        throw new Refusal((earlier == null
                        ? "There are no identity keys of " + uri + " for " + Instant.ofEpochSecond(utcSeconds)
                        : "The identity keys of " + uri + " expired at "
                                + Instant.ofEpochSecond(issuer.startOf(earlier.period() + 1)))
                + ". Check the clock, or get new keys.");
    }

    /** Expired ones too. */
    public List<TrafficKey> groupKeys(McpttId group) {
        return groups.getOrDefault(group, List.of());
    }

    /** The GMK to talk under: the active one that became so last. */
    public TrafficKey activeGroupKey(McpttId group, long utcSeconds) throws Refusal {
        List<TrafficKey> keys = groupKeys(group);
        for (int i = keys.size() - 1; i >= 0; i--) {
            if (keys.get(i).isActive(utcSeconds)) return keys.get(i);
        }
        if (keys.isEmpty()) throw new Refusal("There is no key for " + group + ". Log in, or install one" + BY_HAND);
        TrafficKey last = keys.stream()
                .reduce((one, other) -> one.activation() > other.activation() ? one : other)
                .orElseThrow();
        if (last.status() == TrafficKey.Status.REVOKED)
            throw new Refusal("The key for " + group + " is revoked. Get a new key.");
        throw new Refusal("The key for " + group
                + (last.isExpired(utcSeconds)
                        ? " expired at " + Instant.ofEpochSecond(last.expiry())
                        : " is not active until " + Instant.ofEpochSecond(last.activation()))
                + ". Check the clock, or get a new key.");
    }

    /** Whether these keys are of that domain. */
    public boolean isOf(Domain other) {
        return domain != null && domain.hasKeysOf(other);
    }

    /** A certificate that has just been read, with what is already known of its KMS's identifiers. */
    public Domain recognise(Domain read) {
        return domain != null && isOf(read) ? read.withTextIdentifiers(domain.textIdentifiers()) : read;
    }

    /** Adds key sets that are known to be valid. Those of earlier periods stay, unless the KMS or its keys have changed. */
    public HeldKeys with(Domain issuer, List<IdentityKeys> sets) {
        List<IdentityKeys> all = new ArrayList<>(isOf(issuer) ? identities : List.of());
        for (IdentityKeys set : sets) {
            all.removeIf(old -> old.period() == set.period() && old.uri().equals(set.uri()));
            all.add(set);
        }
        all.sort(Comparator.comparingLong(IdentityKeys::period));
        return new HeldKeys(issuer, last(all, MAX_IDENTITIES), groups);
    }

    /** Adds a GMK, or updates the one with its ID. A key that was GOOD and no longer is has been revoked, for good. */
    public HeldKeys with(McpttId group, TrafficKey gmk) {
        List<TrafficKey> keys = new ArrayList<>(groupKeys(group));
        if (keys.stream().noneMatch(old -> old.id() == gmk.id())) keys.add(gmk);
        keys.replaceAll(old -> old.id() != gmk.id()
                ? old
                : old.status() == gmk.status() || old.status() == TrafficKey.Status.UNSTATED ? gmk : old.revoked());
        keys.sort(Comparator.comparing((TrafficKey key) -> !key.isRevoked()).thenComparingLong(TrafficKey::activation));
        Map<McpttId, List<TrafficKey>> all = new HashMap<>(groups);
        all.put(group, last(keys, MAX_KEYS_PER_GROUP));
        return new HeldKeys(domain, identities, all);
    }

    private static <T> List<T> last(List<T> all, int count) {
        return List.copyOf(all.subList(Math.max(0, all.size() - count), all.size()));
    }
}
