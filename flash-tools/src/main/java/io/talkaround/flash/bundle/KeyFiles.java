package io.talkaround.flash.bundle;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.NamedParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Signing keys in the PEM forms that OpenSSL reads and writes. */
public final class KeyFiles {
    private static final int MAX_OCTETS = 1 << 16;
    private static final Pattern PEM = Pattern.compile("-----BEGIN ([A-Z ]+)-----([A-Za-z0-9+/=\\s]+)-----END");

    private KeyFiles() {}

    /** Writes the file, for its owner alone, and the same with {@code .pub}. Neither is ever overwritten. */
    public static Signer generate(Path file) throws IOException, Refused, GeneralSecurityException {
        Path publicFile = Path.of(file + ".pub");
        for (Path each : List.of(file, publicFile)) {
            if (Files.exists(each, LinkOption.NOFOLLOW_LINKS)) {
                throw new Refused(each + " exists, and radios may trust it. Choose another name.");
            }
        }
        KeyPair pair = KeyPairGenerator.getInstance(Signer.ALGORITHM).generateKeyPair();
        Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        Files.writeString(
                file,
                pem("PRIVATE KEY", pair.getPrivate().getEncoded()),
                StandardOpenOption.WRITE,
                StandardOpenOption.SYNC);
        Files.writeString(publicFile, pem("PUBLIC KEY", pair.getPublic().getEncoded()), StandardOpenOption.CREATE_NEW);
        return Signer.of(pair.getPublic());
    }

    public static Signer readPublic(Path file) throws IOException, Refused {
        String base64 = read(file, "PUBLIC KEY", "the file that ends in .pub");
        try {
            return Signer.parse(base64);
        } catch (Refused other) {
            throw notEd25519(file);
        }
    }

    public static KeyPair readPrivate(Path file) throws IOException, Refused {
        String base64 = read(file, "PRIVATE KEY", "the file without .pub");
        try {
            EdECPrivateKey key = (EdECPrivateKey) KeyFactory.getInstance(Signer.ALGORITHM)
                    .generatePrivate(new PKCS8EncodedKeySpec(Base64.getDecoder().decode(base64)));
            byte[] seed = key.getBytes().orElseThrow();
            // The JDK derives a public key only while it generates a pair, from 32 random octets (RFC 8032 5.1.5).
            KeyPairGenerator generator = KeyPairGenerator.getInstance(Signer.ALGORITHM);
            generator.initialize(NamedParameterSpec.ED25519, new SecureRandom() {
                @Override
                public void nextBytes(byte[] bytes) {
                    System.arraycopy(seed, 0, bytes, 0, bytes.length);
                }
            });
            return new KeyPair(generator.generateKeyPair().getPublic(), key);
        } catch (GeneralSecurityException | IllegalArgumentException other) {
            throw notEd25519(file);
        }
    }

    private static Refused notEd25519(Path file) {
        return new Refused(file + " is damaged, or not an Ed25519 key. 'flash keygen' makes one.");
    }

    private static String read(Path file, String wanted, String which) throws IOException, Refused {
        if (!Files.isRegularFile(file))
            throw new Refused("There is no key file " + file + ". 'flash keygen' makes one.");
        try (InputStream in = Files.newInputStream(file)) {
            // PEM is ASCII, so UTF-16 is the same with zeros between.
            Matcher pem = PEM.matcher(new String(in.readNBytes(MAX_OCTETS), ISO_8859_1).replace("\0", ""));
            if (!pem.find()) throw notEd25519(file);
            if (!pem.group(1).equals(wanted))
                throw new Refused(file + " holds a " + pem.group(1).toLowerCase(Locale.ROOT) + ". Give " + which + ".");
            return pem.group(2).replaceAll("\\s", "");
        }
    }

    private static String pem(String kind, byte[] der) {
        return "-----BEGIN " + kind + "-----\n" + Base64.getEncoder().encodeToString(der) + "\n-----END " + kind
                + "-----\n";
    }
}
