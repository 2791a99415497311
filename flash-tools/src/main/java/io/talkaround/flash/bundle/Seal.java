package io.talkaround.flash.bundle;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.Signature;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A manifest as it was signed. The signature's file names the key too, so that a stranger's bundle can be told from a
 * changed one: two lines of base64, the public key and the signature.
 */
public final class Seal {
    private final byte[] manifest;
    private final byte[] signature;

    public Seal(byte[] manifest, byte[] signature) {
        this.manifest = manifest.clone();
        this.signature = signature.clone();
    }

    public static Seal of(Manifest manifest, KeyPair key) throws GeneralSecurityException {
        Signature signing = Signature.getInstance(Signer.ALGORITHM);
        signing.initSign(key.getPrivate());
        signing.update(manifest.toBytes());
        String lines = Signer.of(key.getPublic()).encoded() + "\n"
                + Base64.getEncoder().encodeToString(signing.sign()) + "\n";
        return new Seal(manifest.toBytes(), lines.getBytes(US_ASCII));
    }

    public byte[] manifest() {
        return manifest.clone();
    }

    public byte[] signature() {
        return signature.clone();
    }

    /** Tells one bundle from every other. */
    public String hash() {
        return Item.hashOf(manifest);
    }

    /** Nothing of the manifest is read before its signature holds. */
    public Manifest open(List<Signer> trusted) throws Refused {
        Signer signer = signer();
        if (!trusted.contains(signer)) {
            throw new Refused("The bundle is signed by the key " + signer.fingerprint()
                    + ", which this radio does not trust. It trusts "
                    + trusted.stream().map(Signer::fingerprint).collect(Collectors.joining(", ")) + ".");
        }
        return Manifest.parse(manifest);
    }

    public Signer signer() throws Refused {
        List<String> lines = new String(signature, US_ASCII).lines().toList();
        try {
            if (lines.size() == 2) {
                Signer signer = Signer.parse(lines.get(0));
                if (signer.signed(manifest, Base64.getDecoder().decode(lines.get(1)))) return signer;
            }
        } catch (Refused | IllegalArgumentException damaged) {
            // The same as a signature that does not hold.
        }
        throw new Refused(
                "The bundle's signature does not match its manifest: one of them has been changed. Get a fresh copy.");
    }
}
