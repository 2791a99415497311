package io.talkaround.flash.bundle;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;

/** An Ed25519 public key, as the base64 of its X.509 form. */
public record Signer(String encoded) {
    static final String ALGORITHM = "Ed25519";

    public static Signer parse(String base64) throws Refused {
        try {
            return of(new Signer(base64).key());
        } catch (GeneralSecurityException | IllegalArgumentException other) {
            throw new Refused("That is not an Ed25519 public key.");
        }
    }

    public static Signer of(PublicKey key) {
        return new Signer(Base64.getEncoder().encodeToString(key.getEncoded()));
    }

    public boolean signed(byte[] message, byte[] signature) {
        try {
            Signature check = Signature.getInstance(ALGORITHM);
            check.initVerify(key());
            check.update(message);
            return check.verify(signature);
        } catch (GeneralSecurityException malformed) {
            return false;
        }
    }

    /** Short enough to read aloud. */
    public String fingerprint() {
        return Item.hashOf(Base64.getDecoder().decode(encoded)).substring(0, 16);
    }

    private PublicKey key() throws GeneralSecurityException {
        return KeyFactory.getInstance(ALGORITHM)
                .generatePublic(new X509EncodedKeySpec(Base64.getDecoder().decode(encoded)));
    }
}
