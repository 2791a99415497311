package io.talkaround.hil.labserver;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.hil.provisioning.ProvisioningServer;
import io.talkaround.hil.provisioning.SelfSigned;
import io.talkaround.hil.provisioning.WebRequest;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.onnetwork.documents.Xcap;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Whole radios that begin with a name and a password. */
class ProvisioningTest extends LabTest {
    private static final String FIRE = "sip:fire@example.org";

    private final List<WebRequest> requests = new CopyOnWriteArrayList<>();
    private final List<String> answers = new CopyOnWriteArrayList<>();
    private final LabKeys keys = new LabKeys();
    private volatile ProvisioningServer.Hook spoiler = ProvisioningServer.Hook.NONE;
    private ProvisioningServer web;

    private void startServers(Duration tokenLifetime) throws IOException {
        startServer(1);
        web = new ProvisioningServer(
                new InetSocketAddress(desk.net.host(100), 0),
                new ProvisioningServer.Settings("ladder", List.of(FIRE), tokenLifetime),
                keys,
                (request, response) -> {
                    requests.add(request);
                    answers.add(request + " " + response.status());
                    return spoiler.answer(request, response);
                });
        server.use(web);
        desk.file("ca.pem", web.certificatePem());
    }

    @AfterEach
    void stopWeb() {
        web.close();
    }

    private RadioProcess loggingIn(String user, int host, String password, String... options) throws IOException {
        String codeplug = desk.net.codeplug(user, host) + "protection = 'srtp'\n[private]\nprotection = 'srtp'\n"
                + server.networkTable()
                + "password = 'hydrant'\naddress = '" + desk.net.host(host) + "'\nca-file = 'ca.pem'\n"
                + web.provisioningTable() + "user = '" + user + "'\npassword = '" + password + "'\n";
        desk.file(user + ".toml", codeplug);
        return desk.start(
                List.of(),
                user,
                Stream.concat(Stream.of("--state", user), Stream.of(options)).toArray(String[]::new));
    }

    private static void awaitEver(RadioProcess radio, String key, String value) throws Exception {
        Desk.until(
                key + " is " + value + " at " + radio.name(),
                () -> radio.events().stream().anyMatch(is(key, value)));
    }

    private static List<String> faults(RadioProcess radio) {
        return radio.events().stream()
                .filter(is("event", "fault"))
                .map(event -> event.text("message"))
                .toList();
    }

    private static void talk(RadioProcess talker, RadioProcess listener) throws Exception {
        talker.send("ptt down");
        listener.await("floor-taken", talker(talker.name()));
        Desk.until("speech is played", () -> listener.status().number("counters", "playout-played") > 20);
        talker.send("ptt up");
    }

    @Test
    void radiosAreKeyedByTheServerAndStillTalkProtectedWhenItIsGone() throws Exception {
        startServers(Duration.ofHours(1));
        desk.shell("sox -n -r 16000 -c 1 -b 16 tone.wav synth 5 sine 300-900");
        RadioProcess ann = loggingIn("ann", 1, "ladder", "--mic", "tone.wav"), bob = loggingIn("bob", 2, "ladder");
        for (RadioProcess radio : List.of(ann, bob)) {
            awaitEver(radio, "mode", "network");
            awaitEver(radio, "step", "group-key");
            awaitEver(radio, "step", "documents");
            assertThat(faults(radio)).isEmpty();
            assertThat(radio.events().stream()
                            .filter(is("step", "identity-keys"))
                            .findFirst()
                            .orElseThrow()
                            .text("periods"))
                    .matches("\\[\\d+, \\d+]");
        }
        talk(ann, bob);

        web.rekey(FIRE);
        for (RadioProcess radio : List.of(ann, bob))
            awaitEver(radio, "id", keys.groupKeys(FIRE).get(1).name());
        String profile = Xcap.profile(LoopbackNet.idOf("ann"), 1);
        web.replace(
                profile,
                web.document(profile, LoopbackNet.idOf("ann"))
                        .orElseThrow()
                        .replace("true</allow-private-call>", "false</allow-private-call>"));
        awaitEver(ann, "changed", List.of(profile).toString());
        assertThat(answers).contains("GET /xcap/" + Xcap.SERVICE + " 304");
        assertRefusesPrivateCalls(ann);
        web.setType(FIRE, GroupType.PRECONFIGURED);
        awaitEver(ann, "changed", List.of(Xcap.group(FIRE)).toString());
        ann.send("call broadcast fire");
        assertThat(ann.await("error").text("message")).startsWith("Calls are not allowed");

        String token = requests.get(requests.size() - 1).header("Authorization").substring("Bearer ".length());
        assertThat(ann.stop() + bob.stop()).isZero();
        assertThat(ann.events() + ann.log() + desk.shell("cat ann/*")).doesNotContain(token, "ladder");
        web.close();
        server.close();

        RadioProcess annAgain = loggingIn("ann", 1, "ladder", "--mic", "tone.wav"),
                bobAgain = loggingIn("bob", 2, "ladder");
        awaitMode("direct", annAgain, bobAgain);
        talk(annAgain, bobAgain);
        assertRefusesPrivateCalls(annAgain);
    }

    private static void assertRefusesPrivateCalls(RadioProcess radio) throws IOException {
        radio.send("call private sip:bob@example.org");
        assertThat(radio.await("error").text("message")).contains("private-call");
    }

    @Test
    void aTokenIsRefreshedAndAWrongPasswordIsToldOnce() throws Exception {
        startServers(Duration.ofSeconds(6));
        RadioProcess ann = loggingIn("ann", 1, "ladder"), bob = loggingIn("bob", 2, "hose");
        Desk.until(
                "two refreshes",
                () -> requests.stream()
                                .filter(request -> request.field("grant_type").equals("refresh_token"))
                                .count()
                        >= 2);
        Desk.until("ann is authorised again", () -> authorisations("ann") >= 2);
        Desk.until("bob is told", () -> !faults(bob).isEmpty());
        assertThat(requests)
                .filteredOn(request -> !request.field("user").isEmpty())
                .extracting(request -> request.field("user"))
                .containsExactlyInAnyOrder("ann", "bob");
        assertThat(faults(bob))
                .singleElement()
                .asString()
                .contains("refused the name or the password")
                .doesNotContain("hose");
        assertThat(authorisations("bob")).isZero();

        ann.send("keys wipe");
        Desk.until(
                "the chain has stopped", () -> ann.status().text("provisioning").contains("login=stopped"));
    }

    private long authorisations(String user) {
        return sip.stream()
                .filter(message -> message.received()
                        && message.header("Event").equals("poc-settings")
                        && message.address("From").equals(LoopbackNet.idOf(user)))
                .count();
    }

    @Test
    void aServerWithAnotherCertificateGetsNoRequest() throws Exception {
        startServers(Duration.ofHours(1));
        desk.file("ca.pem", new SelfSigned(InetAddress.getByName(desk.net.host(100))).pem());
        RadioProcess ann = loggingIn("ann", 1, "ladder");
        assertThat(ann.await("fault").text("message")).contains("certificate", "not accepted", "ca-file");
        assertThat(requests).isEmpty();
    }

    @Test
    void aServerThatHangsHoldsUpNeitherCallsNorPowerOff() throws Exception {
        startServers(Duration.ofHours(1));
        spoiler = (request, response) -> {
            while (!Thread.interrupted()) LockSupport.park();
            return response;
        };
        RadioProcess ann = loggingIn("ann", 1, "ladder");
        Desk.until("the request hangs", () -> !requests.isEmpty());
        ann.send("alert on");
        ann.await("alert");
        assertThat(desk.shell("cat ann/alerts")).contains("fire");
        assertThat(desk.shell("cat /proc/" + ann.process().pid() + "/task/*/comm"))
                .contains("provisioner")
                .doesNotContain("Keep-Alive");
        assertThat(ann.stop()).isZero();
    }
}
