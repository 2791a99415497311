package io.talkaround.firmware.sip;

import io.talkaround.protocol.config.SipAccount;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Which certificate a server must show: one for its name, from the codeplug's authorities or the system's. For the worker. */
public final class Trust {
    private final SipAccount account;
    private @Nullable SSLContext context;

    Trust(SipAccount account) {
        this.account = account;
    }

    /** Throws with a sentence for the user. */
    SSLEngine newEngine() throws IOException {
        if (context == null) context = load(account.caFile());
        SSLEngine engine = context.createSSLEngine(account.host(), account.port());
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        parameters.setProtocols(new String[] {"TLSv1.3", "TLSv1.2"});
        engine.setSSLParameters(parameters);
        engine.beginHandshake();
        return engine;
    }

    /** With no file, the system's authorities. Throws with a sentence for the user. */
    public static SSLContext load(@Nullable String file) throws IOException {
        try {
            TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
            trusted.init(file == null ? null : authoritiesIn(Path.of(file)));
            SSLContext loaded = SSLContext.getInstance("TLS");
            loaded.init(null, trusted.getTrustManagers(), null);
            return loaded;
        } catch (IOException | GeneralSecurityException trouble) {
            throw new IOException(
                    "No certificates can be read from " + Objects.toString(file, "the system's store")
                            + ". Give [network] a ca-file in PEM.",
                    trouble);
        }
    }

    private static KeyStore authoritiesIn(Path file) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        try (InputStream pem = Files.newInputStream(file)) {
            for (var each : CertificateFactory.getInstance("X.509").generateCertificates(pem))
                store.setCertificateEntry(Integer.toString(store.size()), each);
        }
        if (store.size() == 0) throw new CertificateException("none in the file");
        return store;
    }

    public static String rootCause(SSLException trouble) {
        Throwable root = trouble;
        while (root.getCause() != null) root = root.getCause();
        return String.valueOf(root.getMessage()).replaceFirst("\\.$", "");
    }

    static String explain(SSLException trouble) {
        String cause = rootCause(trouble);
        return trouble.getCause() instanceof CertificateException
                ? "The server's certificate is not accepted: " + cause
                        + ". Check [network] server and ca-file, and the clock."
                : "TLS with the server has failed: " + cause + ". Check [network] server and transport.";
    }
}
