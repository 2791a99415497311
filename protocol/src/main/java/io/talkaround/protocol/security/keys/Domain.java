package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Octets;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * A security domain, as the certificate of its KMS describes it (TS 33.180 D.3.2).
 *
 * @param encryptionKey Z of RFC 6508
 * @param authenticationKey KPAK of RFC 6507
 * @param validFrom Unix seconds; 0 for always
 * @param validTo Unix seconds; 0 for ever
 * @param textIdentifiers whether this KMS issues keys for the base64 text of a UID, and not for its octets
 */
public record Domain(
        String kmsUri,
        long periodSeconds,
        long offsetSeconds,
        Octets encryptionKey,
        Octets authenticationKey,
        long validFrom,
        long validTo,
        boolean textIdentifiers) {
    /** From 1900, where NTP starts, to 1970. */
    static final long NTP_TO_UNIX = 2_208_988_800L;

    public Domain {
        if (periodSeconds <= 0 || offsetSeconds < 0)
            throw new IllegalArgumentException("a key period must be positive");
    }

    /** The number of the key period (F.2.1). */
    public long periodAt(long utcSeconds) {
        return Math.floorDiv(utcSeconds + NTP_TO_UNIX - offsetSeconds, periodSeconds);
    }

    /** In Unix seconds. */
    public long startOf(long period) {
        return period * periodSeconds + offsetSeconds - NTP_TO_UNIX;
    }

    public Octets uid(String uri, long period) {
        return Derivations.uid(uri, kmsUri, periodSeconds, offsetSeconds, period);
    }

    /** Whether the keys issued under one certificate are good under the other. */
    public boolean hasKeysOf(Domain other) {
        return kmsUri.equals(other.kmsUri)
                && periodSeconds == other.periodSeconds
                && offsetSeconds == other.offsetSeconds
                && encryptionKey.equals(other.encryptionKey)
                && authenticationKey.equals(other.authenticationKey);
    }

    /**
     * The same KMS with its periods a second later, or at {@code leastOffset} if that is later still. The offset is part of
     * every UID (F.2.1), so no identity key that was issued before opens or signs anything under it.
     */
    public Domain successor(long leastOffset) {
        return withOffset(Math.max(offsetSeconds + 1, leastOffset));
    }

    /** Whether this has come from the other by {@link #successor}, once or more. */
    public boolean succeeds(@Nullable Domain other) {
        return other != null && offsetSeconds > other.offsetSeconds && hasKeysOf(other.withOffset(offsetSeconds));
    }

    private Domain withOffset(long offset) {
        return new Domain(
                kmsUri, periodSeconds, offset, encryptionKey, authenticationKey, validFrom, validTo, textIdentifiers);
    }

    byte[] identifier(Octets uid) {
        return textIdentifiers ? Base64.getEncoder().encode(uid.bytes()) : uid.bytes();
    }

    public Domain withTextIdentifiers(boolean text) {
        return new Domain(
                kmsUri, periodSeconds, offsetSeconds, encryptionKey, authenticationKey, validFrom, validTo, text);
    }
}
