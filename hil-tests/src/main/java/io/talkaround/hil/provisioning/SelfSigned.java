package io.talkaround.hil.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.ECGenParameterSpec;
import java.util.Base64;
import java.util.HexFormat;
import java.util.UUID;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;

/** A new P-256 key and a certificate for one IP address (RFC 5280 4.1). The JDK has no public means to make one. */
public final class SelfSigned {
    private static final int INTEGER = 0x02,
            BIT_STRING = 0x03,
            OCTET_STRING = 0x04,
            UTF8_STRING = 0x0C,
            UTC_TIME = 0x17,
            GENERALIZED_TIME = 0x18,
            SEQUENCE = 0x30,
            SET = 0x31,
            IP_ADDRESS = 0x87,
            VERSION = 0xA0,
            EXTENSIONS = 0xA3;
    private static final byte[] ECDSA_WITH_SHA256 = HexFormat.of().parseHex("300a06082a8648ce3d040302"),
            COMMON_NAME = HexFormat.of().parseHex("0603550403"),
            SUBJECT_ALT_NAME = HexFormat.of().parseHex("0603551d11");

    private final SSLContext tls;
    private final byte[] certificate;

    public SelfSigned(InetAddress address) {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            KeyPair key = generator.generateKeyPair();
            certificate = certify(key, address);
            java.security.KeyStore store = java.security.KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("server", key.getPrivate(), new char[0], new Certificate[] {
                CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(certificate))
            });
            KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
            keys.init(store, new char[0]);
            tls = SSLContext.getInstance("TLS");
            tls.init(keys.getKeyManagers(), new TrustManager[0], null);
        } catch (GeneralSecurityException | IOException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    public SSLContext tls() {
        return tls;
    }

    /** What a codeplug's {@code ca-file} holds. */
    public String pem() {
        return "-----BEGIN CERTIFICATE-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(certificate)
                + "\n-----END CERTIFICATE-----\n";
    }

    /** It is valid at any date, since a board on a bench may have no clock. The key ends with the process. */
    private static byte[] certify(KeyPair key, InetAddress address) throws GeneralSecurityException {
        byte[] name = der(
                SEQUENCE,
                der(
                        SET,
                        der(
                                SEQUENCE,
                                COMMON_NAME,
                                der(UTF8_STRING, ("Talkaround lab " + UUID.randomUUID()).getBytes(UTF_8)))));
        byte[] toBeSigned = der(
                SEQUENCE,
                der(VERSION, der(INTEGER, new byte[] {2})),
                der(INTEGER, new byte[] {1}),
                ECDSA_WITH_SHA256,
                name,
                der(
                        SEQUENCE,
                        der(UTC_TIME, "700101000000Z".getBytes(UTF_8)),
                        der(GENERALIZED_TIME, "99991231235959Z".getBytes(UTF_8))),
                name,
                key.getPublic().getEncoded(),
                der(
                        EXTENSIONS,
                        der(
                                SEQUENCE,
                                der(
                                        SEQUENCE,
                                        SUBJECT_ALT_NAME,
                                        der(OCTET_STRING, der(SEQUENCE, der(IP_ADDRESS, address.getAddress())))))));
        Signature signer = Signature.getInstance("SHA256withECDSA");
        signer.initSign(key.getPrivate());
        signer.update(toBeSigned);
        return der(SEQUENCE, toBeSigned, ECDSA_WITH_SHA256, der(BIT_STRING, new byte[1], signer.sign()));
    }

    /** X.690 8.1, for up to 64 KiB. */
    private static byte[] der(int tag, byte[]... contents) {
        int length = Stream.of(contents).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length > 0x7F) out.write(length > 0xFF ? 0x82 : 0x81);
        if (length > 0xFF) out.write(length >> 8);
        out.write(length);
        for (byte[] part : contents) out.writeBytes(part);
        return out.toByteArray();
    }
}
