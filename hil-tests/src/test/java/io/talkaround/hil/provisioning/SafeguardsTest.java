package io.talkaround.hil.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.codeplug.Provisioning;
import io.talkaround.firmware.https.Https;
import io.talkaround.firmware.https.Trouble;
import io.talkaround.firmware.provisioning.Login;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.protocol.common.McpttId;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The radio's own client against a lab server that misbehaves, in one process. */
class SafeguardsTest {
    private final String host = LoopbackNet.random().host(100);
    private final List<WebRequest> requests = new CopyOnWriteArrayList<>();
    private volatile ProvisioningServer.Hook spoiler = ProvisioningServer.Hook.NONE;
    private ProvisioningServer web;
    private Https https;

    @TempDir
    Path folder;

    @BeforeEach
    void startServer() throws IOException {
        web = new ProvisioningServer(
                new InetSocketAddress(host, 0),
                new ProvisioningServer.Settings("ladder", List.of()),
                new LabKeys(),
                (request, response) -> {
                    requests.add(request);
                    return spoiler.answer(request, response);
                });
        https = new Https(
                Files.writeString(folder.resolve("ca.pem"), web.certificatePem())
                        .toString(),
                Duration.ofSeconds(30));
    }

    @AfterEach
    void stopServer() {
        web.close();
    }

    private Login.Tokens logIn(String name, String refreshToken) throws Trouble {
        Provisioning.Account account = new Provisioning.Account(
                URI.create(web.url() + "/authorize"),
                URI.create(web.url() + "/token"),
                name,
                "ladder",
                "radio",
                URI.create("app://radio/cb"));
        return new Login(https, account, McpttId.of("sip:ann@example.org")).renew(refreshToken);
    }

    @Test
    void aRefreshTokenThatIsNoLongerHonouredLeadsToANewLogin() throws Trouble {
        assertThat(web.userOf(logIn("ann", "forgotten").access())).contains("sip:ann@example.org");
    }

    @Test
    void anotherUsersAccountIsRefused() {
        assertThatThrownBy(() -> logIn("bob", "")).hasMessageContaining("not that of sip:ann@example.org");
    }

    @Test
    void aCodeWithAnotherStateIsNotRedeemed() {
        spoiler = (request, response) -> response.status() != 302
                ? response
                : new WebResponse(
                        302,
                        Map.of("Location", response.headers().get("Location").replace("state=", "state=x")),
                        "");
        assertThatThrownBy(() -> logIn("ann", "")).hasMessageContaining("state differs");
        assertThat(requests).extracting(WebRequest::toString).doesNotContain("POST /token");
    }

    @Test
    void aFormThatLeadsToAnotherOriginGetsNoPassword() throws IOException {
        try (ServerSocket other = new ServerSocket(0, 1, InetAddress.getByName(host))) {
            spoiler = (request, response) -> WebResponse.ok(
                    "text/html",
                    response.body()
                            .replace("action=\"", "action=\"https://" + host + ":" + other.getLocalPort() + "/"));
            assertThatThrownBy(() -> logIn("ann", "")).hasMessageContaining("another server");
        }
    }

    @Test
    void aRedirectIsNotFollowedAndALargeAnswerIsRefused() throws Trouble {
        spoiler = (request, response) -> new WebResponse(307, Map.of("Location", web.url() + "/moved"), "");
        assertThat(https.get(URI.create(web.url() + "/a"), Map.of()).status()).isEqualTo(307);
        assertThat(requests).hasSize(1);
        spoiler = (request, response) -> WebResponse.ok("text/plain", "x".repeat(Https.MAX_BODY_OCTETS + 1));
        assertThatThrownBy(() -> https.get(URI.create(web.url() + "/a"), Map.of()))
                .hasMessageContaining("at most 1 MiB");
    }

    @Test
    void aTrustedCertificateForAnotherAddressIsRefused() {
        assertThatThrownBy(() -> askDrippingServer(
                        new SelfSigned(InetAddress.getByName(host.replaceFirst("100$", "101"))),
                        Duration.ofSeconds(30)))
                .hasMessageContaining("is not accepted")
                .hasMessageContaining(host);
    }

    @Test
    void aServerThatSendsAnOctetNowAndThenIsCutOff() {
        assertThatThrownBy(() -> askDrippingServer(new SelfSigned(InetAddress.getByName(host)), Duration.ofSeconds(1)))
                .hasMessageContaining("does not answer in time");
    }

    private void askDrippingServer(SelfSigned certificate, Duration limit) throws IOException, Trouble {
        try (ServerSocket listener =
                certificate.tls().getServerSocketFactory().createServerSocket(0, 1, InetAddress.getByName(host))) {
            new Thread(() -> drip(listener)).start();
            new Https(
                            Files.writeString(folder.resolve("other.pem"), certificate.pem())
                                    .toString(),
                            limit)
                    .get(URI.create("https://" + host + ":" + listener.getLocalPort() + "/"), Map.of());
        }
    }

    private static void drip(ServerSocket listener) {
        try (Socket client = listener.accept()) {
            client.getOutputStream().write("HTTP/1.1 200 OK\r\nServer: ".getBytes(UTF_8));
            while (!listener.isClosed()) {
                client.getOutputStream().write('x');
                Thread.sleep(50);
            }
        } catch (IOException | InterruptedException cutOff) {
            // The client has given up.
        }
    }
}
