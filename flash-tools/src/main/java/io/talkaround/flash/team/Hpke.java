package io.talkaround.flash.team;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.SecureRandom;
import java.security.spec.NamedParameterSpec;
import java.security.spec.XECPrivateKeySpec;
import java.security.spec.XECPublicKeySpec;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.KeyAgreement;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * One message under RFC 9180's base mode, with DHKEM(X25519, HKDF-SHA256), HKDF-SHA256 and AES-128-GCM. A key is its 32
 * octets, and a sealed message is {@code enc} and then the ciphertext.
 */
public final class Hpke {
    public static final int KEY_OCTETS = 32;
    static final int AEAD_KEY_OCTETS = 16, NONCE_OCTETS = 12;

    private static final byte[] NONE = {};
    private static final byte[] KEM = {'K', 'E', 'M', 0, 0x20};
    private static final byte[] SUITE = {'H', 'P', 'K', 'E', 0, 0x20, 0, 1, 0, 1};
    private static final SecureRandom RANDOM = new SecureRandom();

    private Hpke() {}

    public static byte[] newSecret() {
        return random(KEY_OCTETS);
    }

    /** RFC 7748 6.1: the secret times the base point, 9. */
    public static byte[] publicKeyOf(byte[] secret) throws GeneralSecurityException {
        return agree(secret, Arrays.copyOf(new byte[] {9}, KEY_OCTETS));
    }

    /** {@code ephemeral} is a new secret for each message. */
    static byte[] seal(byte[] recipient, byte[] ephemeral, byte[] info, byte[] aad, byte[] message)
            throws GeneralSecurityException {
        byte[] enc = publicKeyOf(ephemeral);
        Cipher cipher = schedule(Cipher.ENCRYPT_MODE, agree(ephemeral, recipient), join(enc, recipient), info);
        cipher.updateAAD(aad);
        return join(enc, cipher.doFinal(message));
    }

    static byte[] open(byte[] secret, byte[] info, byte[] aad, byte[] sealed) throws GeneralSecurityException {
        if (sealed.length < KEY_OCTETS + AEAD_KEY_OCTETS) throw new GeneralSecurityException("it is cut short");
        byte[] enc = Arrays.copyOf(sealed, KEY_OCTETS);
        Cipher cipher = schedule(Cipher.DECRYPT_MODE, agree(secret, enc), join(enc, publicKeyOf(secret)), info);
        cipher.updateAAD(aad);
        return cipher.doFinal(sealed, KEY_OCTETS, sealed.length - KEY_OCTETS);
    }

    static Cipher aead(int mode, byte[] key, byte[] nonce) throws GeneralSecurityException {
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(mode, new SecretKeySpec(key, "AES"), new GCMParameterSpec(128, nonce));
        return cipher;
    }

    static byte[] random(int octets) {
        byte[] drawn = new byte[octets];
        RANDOM.nextBytes(drawn);
        return drawn;
    }

    private static Cipher schedule(int mode, byte[] dh, byte[] kemContext, byte[] info)
            throws GeneralSecurityException {
        byte[] shared = expand(KEM, extract(KEM, NONE, "eae_prk", dh), "shared_secret", kemContext, KEY_OCTETS); // 4.1
        byte[] context = join(
                new byte[1], extract(SUITE, NONE, "psk_id_hash", NONE), extract(SUITE, NONE, "info_hash", info)); // 5.1
        byte[] secret = extract(SUITE, shared, "secret", NONE);
        return aead(
                mode,
                expand(SUITE, secret, "key", context, AEAD_KEY_OCTETS),
                expand(SUITE, secret, "base_nonce", context, NONCE_OCTETS));
    }

    private static byte[] extract(byte[] suite, byte[] salt, String label, byte[] ikm) throws GeneralSecurityException {
        return hmac(Arrays.copyOf(salt, KEY_OCTETS), join(labelled(suite, label), ikm));
    }

    /** Nothing here is longer than one block of HKDF. */
    private static byte[] expand(byte[] suite, byte[] prk, String label, byte[] info, int length)
            throws GeneralSecurityException {
        byte[] block = join(new byte[] {0, (byte) length}, labelled(suite, label), info, new byte[] {1});
        return Arrays.copyOf(hmac(prk, block), length);
    }

    private static byte[] labelled(byte[] suite, String label) {
        return join("HPKE-v1".getBytes(US_ASCII), suite, label.getBytes(US_ASCII));
    }

    private static byte[] hmac(byte[] key, byte[] message) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(key, "HmacSHA256"));
        return mac.doFinal(message);
    }

    /** The JDK refuses a point of small order, as 7.1.4 asks. */
    private static byte[] agree(byte[] secret, byte[] point) throws GeneralSecurityException {
        byte[] bigEndian = new byte[KEY_OCTETS];
        for (int i = 0; i < KEY_OCTETS; i++) bigEndian[i] = point[KEY_OCTETS - 1 - i];
        KeyFactory keys = KeyFactory.getInstance("X25519");
        KeyAgreement agreement = KeyAgreement.getInstance("X25519");
        agreement.init(keys.generatePrivate(new XECPrivateKeySpec(NamedParameterSpec.X25519, secret)));
        BigInteger u = new BigInteger(1, bigEndian).clearBit(255);
        agreement.doPhase(keys.generatePublic(new XECPublicKeySpec(NamedParameterSpec.X25519, u)), true);
        return agreement.generateSecret();
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] part : parts) all.writeBytes(part);
        return all.toByteArray();
    }
}
