package io.talkaround.protocol.security.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.Octets;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The key derivations of TS 33.180 annex F and RFC 3830 4.1. They allocate: derive once for each key and talker. */
public final class Derivations {
    /** Crypto session IDs (table E.1.3-1). */
    public static final int CS_CALLER = 0, CS_CALLEE = 1, CS_GROUP = 4, CS_FLOOR_CONTROL = 6;

    private static final int USER_SALT = 0x50, XML_CONFIDENTIALITY = 0x51, XML_INTEGRITY = 0x52, DPCK = 0x53;
    private static final int TEK = 0x2AD01C64, SALTING_KEY = 0x39A2C14B;
    private static final int SALT_OCTETS = 12;

    private Derivations() {}

    /** The ID under which this user talks with the GMK (5.2.3). */
    public static int gukId(TrafficKey gmk, String user) {
        return gmk.id() ^ userSalt(gmk.secret(), user);
    }

    /** F.1.3. */
    static int userSalt(Octets gmk, String user) {
        return ByteBuffer.wrap(kdf(gmk, USER_SALT, user.getBytes(UTF_8))).getInt(TrafficKey.OCTETS - Integer.BYTES)
                & Purpose.UNTAGGED;
    }

    /** The CSB ID is the talker's GUK-ID under a GMK, and otherwise the key's ID. */
    public static byte[] srtpMasterKey(TrafficKey key, int csId, int csbId) {
        return prf(key, TEK, csId, csbId, TrafficKey.OCTETS);
    }

    public static byte[] srtpMasterSalt(TrafficKey key, int csId, int csbId) {
        return prf(key, SALTING_KEY, csId, csbId, SALT_OCTETS);
    }

    /** F.1.4. */
    public static byte[] xmlConfidentialityKey(TrafficKey csk, String user) {
        return kdf(csk.secret(), XML_CONFIDENTIALITY, user.getBytes(UTF_8), octets(csk.id()));
    }

    public static byte[] xmlIntegrityKey(TrafficKey csk, String user) {
        return kdf(csk.secret(), XML_INTEGRITY, user.getBytes(UTF_8), octets(csk.id()));
    }

    /** F.1.5. */
    static byte[] dpck(Octets key, int dppkId) {
        return kdf(key, DPCK, octets(dppkId));
    }

    /** F.2.1. URIs are hashed exactly as they are written. */
    public static Octets uid(String uri, String kmsUri, long periodSeconds, long offsetSeconds, long period) {
        return Octets.of(sha256(parameters(
                0,
                "MIKEY-SAKKE-UID".getBytes(UTF_8),
                uri.getBytes(UTF_8),
                kmsUri.getBytes(UTF_8),
                shortest(periodSeconds),
                shortest(offsetSeconds),
                shortest(period))));
    }

    static byte[] sha256(byte[]... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (byte[] part : parts) digest.update(part);
            return digest.digest();
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException("every Java runtime has SHA-256", absent);
        }
    }

    /** TS 33.220 annex B, cut to its last 128 bits. */
    private static byte[] kdf(Octets key, int functionCode, byte[]... parameters) {
        byte[] whole = hmac(key, parameters(functionCode, parameters));
        return Arrays.copyOfRange(whole, whole.length - TrafficKey.OCTETS, whole.length);
    }

    private static byte[] parameters(int functionCode, byte[]... parameters) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(functionCode);
        for (byte[] parameter : parameters) {
            out.writeBytes(parameter);
            out.write(parameter.length >> 8);
            out.write(parameter.length);
        }
        return out.toByteArray();
    }

    /** RFC 3830 4.1.2 with the hash of RFC 6043 6.1, for one block of key and of output. */
    private static byte[] prf(TrafficKey key, int constant, int csId, int csbId, int length) {
        byte[] label = ByteBuffer.allocate(9 + key.rand().length())
                .putInt(constant)
                .put((byte) csId)
                .putInt(csbId)
                .put(key.rand().bytes())
                .array();
        return Arrays.copyOf(hmac(key.secret(), hmac(key.secret(), label), label), length);
    }

    private static byte[] hmac(Octets key, byte[]... parts) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key.bytes(), "HmacSHA256"));
            for (byte[] part : parts) mac.update(part);
            return mac.doFinal();
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException("every Java runtime has HMAC-SHA-256", absent);
        }
    }

    private static byte[] octets(int value) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(value).array();
    }

    private static byte[] shortest(long value) {
        byte[] whole = ByteBuffer.allocate(Long.BYTES).putLong(value).array();
        return Arrays.copyOfRange(whole, Math.min(Long.numberOfLeadingZeros(value) / 8, Long.BYTES - 1), Long.BYTES);
    }
}
