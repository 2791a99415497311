package io.talkaround.protocol.offnetwork.presence;

import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * When a radio may send a round of reports, one to each group. Those who hear each other share a bit rate, as in RFC 3550
 * 6.3.1. Since those of other groups are not heard, each radio also keeps to an allowance of its own.
 */
final class Pace {
    private static final long SHARED_BITS_PER_SECOND = 10_000;
    private static final long OWN_BITS_PER_SECOND = 96;
    /** How much of its allowance a radio may spend in advance. */
    private static final long RESERVE_NS = Duration.ofHours(1).toNanos();

    /** Ethernet, IPv6 and UDP; the receiver report; the source description at its most padded; and ours. */
    private static final int OCTETS_BESIDE_THE_ID = 14 + 40 + 8 + 8 + 14 + PresenceReport.MOST_OCTETS;

    private static final int SRTCP_OCTETS = 28;
    private static final double JITTER = 0.15;
    private static final long SECOND_NS = 1_000_000_000;

    private final long everyNs;
    private final RandomGenerator random;
    private long roundBits;
    private long lastNs;
    private long paidUntilNs;

    Pace(Profile profile, Duration every, RandomGenerator random, long nowNs) {
        everyNs = every.toNanos();
        this.random = random;
        for (Group group : profile.groups())
            roundBits += 8L * (OCTETS_BESIDE_THE_ID + profile.user().id().length() + (group.srtp() ? SRTCP_OCTETS : 0));
        lastNs = nowNs;
        paidUntilNs = nowNs;
    }

    /** The shortest time between rounds with that many others in range. */
    long shareNs(int others) {
        return roundBits * (others + 1) * SECOND_NS / SHARED_BITS_PER_SECOND;
    }

    /** Pays for a round, and returns the interval that follows it. */
    long onRound(long nowNs, int others) {
        lastNs = nowNs;
        paidUntilNs = Math.max(paidUntilNs, nowNs) + roundBits * SECOND_NS / OWN_BITS_PER_SECOND;
        return Math.max(Math.max(everyNs, shareNs(others)), paidUntilNs - RESERVE_NS - nowNs);
    }

    /** The crowd may have grown since the timer was started (6.3.6). */
    boolean allows(long nowNs, int others) {
        return nowNs >= lastNs + (long) ((1 - JITTER) * leastNs(others));
    }

    /** So that radios that started together drift apart. */
    long after(long intervalNs) {
        return lastNs + (long) Math.ceil(intervalNs * random.nextDouble(1 - JITTER, 1 + JITTER));
    }

    /** The time for a round that should not wait. All may want one at once, so they spread over their share. */
    long soon(long nowNs, int others) {
        return Math.max(after(leastNs(others)), nowNs + 1 + random.nextLong(shareNs(others)));
    }

    private long leastNs(int others) {
        return Math.max(shareNs(others), paidUntilNs - RESERVE_NS - lastNs);
    }
}
