package io.talkaround.firmware.https;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.sip.Trust;
import io.talkaround.protocol.common.Octets;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** The certificate and its name are verified, and no redirect is followed. It blocks, so it is not for the core. */
public final class Https {
    public static final int MAX_BODY_OCTETS = 1 << 20;

    /** The names of header fields match in any letter case. */
    public record Response(URI from, int status, Map<String, List<String>> headers, Octets body) {
        public Optional<String> header(String name) {
            return headers.getOrDefault(name, List.of()).stream().findFirst();
        }

        public String text() {
            return new String(body.bytes(), UTF_8);
        }

        /** The body of a 200. */
        public Octets success() throws Trouble {
            if (status == HttpURLConnection.HTTP_OK) return body;
            throw new Trouble(
                    status == HttpURLConnection.HTTP_UNAUTHORIZED ? Trouble.Kind.TOKEN_REFUSED : Trouble.Kind.PASSING,
                    from.getAuthority() + " answers " + status + " for " + from.getRawPath() + ".");
        }

        @Override
        public String toString() {
            return status + " from " + from.getAuthority();
        }
    }

    static {
        // A kept connection would start the JDK's Keep-Alive-Timer thread, and a repeated POST would spend a code
        // twice.
        System.setProperty("http.keepAlive", "false");
        System.setProperty("sun.net.http.retryPost", "false");
    }

    private final @Nullable String authorities;
    private final Duration limit;
    private @Nullable SSLSocketFactory tls;

    /** The limit is for one whole exchange, but for the name look-up. */
    public Https(@Nullable String authorities, Duration limit) {
        this.authorities = authorities;
        this.limit = limit;
    }

    public Response get(URI url, Map<String, String> headers) throws Trouble {
        return exchange(url, headers, null);
    }

    public Response post(URI url, Map<String, String> headers, String body) throws Trouble {
        return exchange(url, headers, body.getBytes(UTF_8));
    }

    /** RFC 6454 5. */
    public static boolean isSameOrigin(URI one, URI other) {
        return origin(one).equalsIgnoreCase(origin(other));
    }

    private static String origin(URI url) {
        return url.getScheme() + "://" + url.getHost() + ":" + (url.getPort() < 0 ? 443 : url.getPort());
    }

    private Response exchange(URI url, Map<String, String> headers, byte @Nullable [] body) throws Trouble {
        String server = url.getAuthority();
        if (!"https".equalsIgnoreCase(url.getScheme())) throw new Trouble(server + " is not reached by HTTPS.");
        try (BoundedSockets sockets = new BoundedSockets(tls(), limit, 2 * MAX_BODY_OCTETS)) {
            HttpsURLConnection connection = (HttpsURLConnection) url.toURL().openConnection(java.net.Proxy.NO_PROXY);
            connection.setSSLSocketFactory(sockets);
            connection.setInstanceFollowRedirects(false);
            connection.setConnectTimeout((int) limit.toMillis());
            connection.setRequestProperty("User-Agent", "Talkaround");
            connection.setRequestProperty("Accept", "*/*");
            headers.forEach(connection::setRequestProperty);
            if (body != null) {
                connection.setDoOutput(true);
                connection.getOutputStream().write(body);
            }
            return response(url, connection);
        } catch (SocketTimeoutException silent) {
            throw new Trouble(server + " does not answer in time.");
        } catch (UnknownHostException unknown) {
            throw new Trouble("The name " + url.getHost() + " cannot be looked up.");
        } catch (SSLException refused) {
            throw new Trouble(
                    refused.getCause() instanceof CertificateException
                            ? "The certificate of " + server + " is not accepted: " + Trust.rootCause(refused)
                                    + ". Check [network] ca-file, the URL and the clock."
                            : "TLS with " + server + " has failed: " + Trust.rootCause(refused) + ".");
        } catch (SocketException unreachable) {
            throw new Trouble(server + " cannot be reached: " + unreachable.getMessage() + ".");
        } catch (IOException | IllegalArgumentException garbled) { // its message may quote a header field or a URL
            throw new Trouble(server + " does not answer with HTTP of at most " + (MAX_BODY_OCTETS >> 20) + " MiB.");
        }
    }

    private static Response response(URI url, HttpURLConnection connection) throws IOException {
        int status = connection.getResponseCode();
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        connection.getHeaderFields().forEach((name, values) -> {
            if (name != null) headers.put(name, values);
        });
        InputStream in =
                status < HttpURLConnection.HTTP_BAD_REQUEST ? connection.getInputStream() : connection.getErrorStream();
        byte[] body = in == null ? new byte[0] : in.readNBytes(MAX_BODY_OCTETS + 1);
        if (status < 0 || body.length > MAX_BODY_OCTETS) throw new IOException();
        return new Response(url, status, headers, Octets.of(body));
    }

    private SSLSocketFactory tls() throws Trouble {
        try {
            if (tls == null) tls = Trust.load(authorities).getSocketFactory();
            return tls;
        } catch (IOException unreadable) {
            throw new Trouble(String.valueOf(unreadable.getMessage()));
        }
    }
}
