package io.talkaround.hil.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.talkaround.hil.sipserver.ClientKeys;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.onnetwork.documents.Xcap;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * The login, key, configuration and group management servers on one HTTPS port. The owner's SIP server hands it the
 * xcap-diff subscriptions, by {@link #subscriptions}. Any thread may call it.
 */
public final class ProvisioningServer implements AutoCloseable {
    /** Where groups are subscribed to, and who signs their keys. */
    public static final String GMS = "sip:gms@example.org";

    private static final String XCAP = "/xcap/", KMS = "/keymanagement/identity/v1/";
    private static final int MAX_REQUEST_OCTETS = 64 << 10;

    /** Sees each request with the answer that it is about to get, on a thread of the server's, and may give another. */
    public interface Hook {
        Hook NONE = (request, response) -> response;

        WebResponse answer(WebRequest request, WebResponse response);
    }

    /** Every user is in all the groups, which are given by their URIs. */
    public record Settings(String password, List<String> groups, Duration tokenLifetime) {
        public Settings(String password, List<String> groups) {
            this(password, groups, Duration.ofHours(1));
        }
    }

    private final ExecutorService threads = Executors.newFixedThreadPool(4, job -> new Thread(job, "https-server"));
    private final Map<String, String> replaced = new ConcurrentHashMap<>();
    private final Settings settings;
    private final LabKeys keys;
    private final Hook hook;
    private final SelfSigned certificate;
    private final HttpsServer https;
    private final IdentityServer identities;
    private final Subscriptions subscriptions;

    /** Port 0 takes a free one. */
    public ProvisioningServer(InetSocketAddress at, Settings settings, LabKeys keys, Hook hook) throws IOException {
        this.settings = settings;
        this.keys = keys;
        this.hook = hook;
        certificate = new SelfSigned(at.getAddress());
        https = HttpsServer.create(at, 0);
        https.setHttpsConfigurator(new HttpsConfigurator(certificate.tls()));
        https.setExecutor(threads);
        identities = new IdentityServer(url(), settings.password(), settings.tokenLifetime());
        subscriptions = new Subscriptions(this, keys);
        https.createContext("/", this::serve);
        https.start();
    }

    public String url() {
        String host = IpLiteral.format(https.getAddress().getAddress());
        return "https://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + https.getAddress().getPort();
    }

    /** What the {@code ca-file} of {@code [network]} has to hold. */
    public String certificatePem() {
        return certificate.pem();
    }

    /** What a codeplug needs, but for {@code user} and {@code password}, which may follow it. */
    public String provisioningTable() {
        return """
                [network.provisioning]
                login-url = "%1$s/authorize"
                token-url = "%1$s/token"
                kms = "%1$s"
                cms = "%1$s/xcap"
                gms = "%1$s/xcap"
                gms-uri = "%2$s"
                """.formatted(url(), GMS);
    }

    /** What a SIP server needs to check a service authorisation. */
    public ClientKeys.Authority authority(String mdsi) {
        return new LabAuthority(mdsi, keys, this::userOf);
    }

    public Subscriptions subscriptions() {
        return subscriptions;
    }

    /** Empty unless this server has issued the token and it is still good. */
    public Optional<String> userOf(String accessToken) {
        return identities.userOf(accessToken);
    }

    /** Serves this in place of the standard document at a path of {@link Xcap}, and tells the subscribers. */
    public void replace(String path, String xml) {
        replaced.put(path, xml);
        subscriptions.onChange(path);
    }

    public void setType(String group, GroupType type) {
        replace(Xcap.group(group), StandardDocuments.group(group, type));
    }

    /** Gives the group a new GMK, and sends it to the subscribers. */
    public void rekey(String group) {
        keys.addGroupKey(group);
        subscriptions.onChange(Xcap.groupKeys(group));
    }

    /** Empty if there is none, or if it is another user's. */
    public Optional<String> document(String path, String user) {
        Optional<String> standard = path.equals(Xcap.SERVICE)
                ? Optional.of(StandardDocuments.service())
                : path.equals(Xcap.profile(user, 1))
                        ? Optional.of(StandardDocuments.profile(user, settings.groups()))
                        : Xcap.idAfter(Xcap.GROUPS, path)
                                .filter(this::hasGroup)
                                .map(uri -> StandardDocuments.group(uri, GroupType.PREARRANGED));
        return standard.map(xml -> replaced.getOrDefault(path, xml));
    }

    boolean hasGroup(String uri) {
        return settings.groups().contains(uri);
    }

    static String etagOf(String document) {
        return UUID.nameUUIDFromBytes(document.getBytes(UTF_8)).toString();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            exchange.getRequestHeaders().forEach((name, values) -> headers.put(name, values.get(0)));
            byte[] posted = exchange.getRequestBody().readNBytes(MAX_REQUEST_OCTETS + 1);
            WebRequest request = new WebRequest(
                    exchange.getRequestMethod(), exchange.getRequestURI(), headers, new String(posted, UTF_8));
            WebResponse response =
                    hook.answer(request, posted.length > MAX_REQUEST_OCTETS ? new WebResponse(413) : answer(request));
            response.headers().forEach(exchange.getResponseHeaders()::set);
            byte[] body = response.body().getBytes(UTF_8);
            exchange.sendResponseHeaders(response.status(), body.length == 0 ? -1 : body.length);
            if (body.length > 0) exchange.getResponseBody().write(body);
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private WebResponse answer(WebRequest request) throws IOException, GeneralSecurityException {
        String path = Objects.toString(request.uri().getRawPath(), "");
        if (path.equals("/authorize")) return identities.authorize(request);
        if (path.equals("/token")) return identities.token(request);
        String user = userOf(request.header("Authorization").replaceFirst("^Bearer ", ""))
                .orElse(null);
        if (user == null) return new WebResponse(401, Map.of("WWW-Authenticate", "Bearer"), "");
        String url = url() + path;
        if (request.method().equals("POST") && path.equals(KMS + "init"))
            return WebResponse.ok("application/xml", keys.init(user, url));
        if (request.method().equals("POST") && path.startsWith(KMS + "keyprov"))
            return WebResponse.ok("application/xml", keys.keyProv(user, url));
        if (!request.method().equals("GET") || !path.startsWith(XCAP)) return new WebResponse(404);
        return document(path.substring(XCAP.length()), user)
                .map(xml -> conditional(request, xml))
                .orElse(new WebResponse(404));
    }

    private static WebResponse conditional(WebRequest request, String xml) {
        String etag = '"' + etagOf(xml) + '"';
        if (request.header("If-None-Match").equals(etag)) return new WebResponse(304, Map.of("ETag", etag), "");
        String path = request.uri().getRawPath();
        String type = path.contains(Xcap.GROUPS)
                ? "oma.poc.groups"
                : path.endsWith(Xcap.SERVICE) ? "3gpp.mcptt-service-config" : "3gpp.mcptt-user-profile";
        return new WebResponse(200, Map.of("ETag", etag, "Content-Type", "application/vnd." + type + "+xml"), xml);
    }

    @Override
    public void close() {
        https.stop(0);
        threads.shutdownNow();
    }
}
