package io.talkaround.protocol.security.srtp;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/** The key and the salt of SRTP, or of SRTCP, under one master key. */
final class SessionKey {
    private static final int BLOCK = 16, LABEL_AT = 7;
    private static final int RTP_KEY = 0, RTCP_KEY = 3, KEY_TO_SALT = 2;

    final byte[] key;
    private final byte[] salt;
    private final byte[] iv = new byte[Gcm.IV_OCTETS];

    SessionKey(byte[] key, byte[] salt) {
        this.key = key;
        this.salt = salt;
    }

    /** RFC 3711 4.3, with a derivation rate of 0. A salt of 12 octets is padded on the right (RFC 7714 11). */
    static SessionKey derive(Protection.Stream stream, byte[] masterKey, byte[] masterSalt) {
        int label = stream == Protection.Stream.SPEECH ? RTP_KEY : RTCP_KEY;
        byte[] blocks = Arrays.copyOf(masterSalt, 2 * BLOCK);
        System.arraycopy(blocks, 0, blocks, BLOCK, BLOCK);
        blocks[LABEL_AT] ^= (byte) label;
        blocks[BLOCK + LABEL_AT] ^= (byte) (label + KEY_TO_SALT);
        byte[] both = encrypt(masterKey, blocks);
        return new SessionKey(Arrays.copyOf(both, BLOCK), Arrays.copyOfRange(both, BLOCK, BLOCK + Gcm.IV_OCTETS));
    }

    /** Each block is the first counter of a key stream of its own. */
    @SuppressWarnings("InsecureCryptoUsage")
    private static byte[] encrypt(byte[] masterKey, byte[] blocks) {
        try {
            Cipher aes = Cipher.getInstance("AES/ECB/NoPadding");
            aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(masterKey, "AES"));
            return aes.doFinal(blocks);
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException("every Java runtime has AES", absent);
        }
    }

    /** RFC 7714 8.1, 9.1: the salt XOR two zero octets, the SSRC and an index of 48 bits. */
    byte[] iv(int ssrc, long index) {
        for (int i = 0; i < iv.length; i++) {
            long part = i < 2 ? 0 : i < 6 ? ssrc >> (8 * (5 - i)) : index >> (8 * (11 - i));
            iv[i] = (byte) (salt[i] ^ part);
        }
        return iv;
    }
}
