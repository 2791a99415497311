package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Octets;
import java.util.HexFormat;
import java.util.random.RandomGenerator;

/**
 * A GMK, PCK or CSK, with all that travels beside it.
 *
 * @param id the key's own ID with its purpose tag; never a GUK-ID
 * @param activation Unix seconds; 0 for at once
 * @param expiry Unix seconds; 0 for never
 * @param rocEvery SRTP carries the rollover counter in each packet whose sequence number this divides (RFC 4771); 0 for none
 */
public record TrafficKey(
        int id, Octets secret, Octets rand, long activation, long expiry, int rocEvery, Status status) {
    public static final int OCTETS = 16;

    /** One vendor sends good keys with the "not revoked" bit clear, so a clear bit alone is only UNSTATED. */
    public enum Status {
        GOOD,
        UNSTATED,
        REVOKED
    }

    /** With the default policy of its purpose. */
    public TrafficKey(int id, Octets secret, Octets rand, long activation, long expiry) {
        this(id, secret, rand, activation, expiry, defaultRocEvery(id), Status.GOOD);
    }

    /** A new key that is active at once and never expires. */
    public static TrafficKey create(Purpose purpose, RandomGenerator random) {
        return new TrafficKey(purpose.tag(random.nextInt()), draw(random), draw(random), 0, 0);
    }

    static int defaultRocEvery(int id) {
        return Purpose.GMK.tags(id) ? 1 : 0;
    }

    private static Octets draw(RandomGenerator random) {
        byte[] bytes = new byte[OCTETS];
        random.nextBytes(bytes);
        return Octets.of(bytes);
    }

    public TrafficKey valid(long from, long until) {
        return new TrafficKey(id, secret, rand, from, until, rocEvery, status);
    }

    /** The same key, expiring then at the latest. An {@code until} of 0 changes nothing. */
    public TrafficKey endingBy(long until) {
        return until != 0 && (expiry == 0 || until < expiry) ? valid(activation, until) : this;
    }

    public TrafficKey revoked() {
        return new TrafficKey(id, secret, rand, activation, expiry, rocEvery, Status.REVOKED);
    }

    public boolean isRevoked() {
        return status == Status.REVOKED;
    }

    /** A revoked key counts as expired. */
    public boolean isExpired(long utcSeconds) {
        return status == Status.REVOKED || (expiry != 0 && utcSeconds >= expiry);
    }

    public boolean isActive(long utcSeconds) {
        return utcSeconds >= activation && !isExpired(utcSeconds);
    }

    /** The ID in hexadecimal. It is no secret: every packet carries it. */
    public String name() {
        return HexFormat.of().toHexDigits(id);
    }

    @Override
    public String toString() {
        return "key " + name();
    }
}
