package io.talkaround.hil.modem;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.RadioProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Packets through the simulator's bearer, with the package's own script, the real kernel and glibc's resolver. */
class BearerTest extends DeskTest {
    private static final Path SCRIPT = Desk.CHECKOUT.resolve("flash-tools/debian/system/usr/libexec/talkaround/bearer");
    private static final String PASSWORD = "p\";+CFUN=0;\\22";
    private static final String LOGIN = "apn = 'mcptt'\nuser = 'ann'\npassword = '" + PASSWORD + "'\n";
    private static final String GOOD = "up wwan0 raw-ip 10.64.0.3 10.64.0.1 1400 198.51.100.54";

    private final List<Process> processes = new ArrayList<>();
    private Process modem;
    private BufferedReader replies;

    @BeforeEach
    void plugIn() throws Exception {
        modem = start(Launcher.talkaround(List.of("modem-sim", "--packets", "modem")));
        replies = modem.inputReader(UTF_8);
        assertThat(replies.readLine()).contains("The bearer leads to");
        assertThat(replies.readLine()).contains("Run a radio");
    }

    @AfterEach
    void unplug() throws Exception {
        modem.getOutputStream().close(); // so that it removes its ports
        modem.waitFor(5, TimeUnit.SECONDS);
        for (Process process : processes) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "qmi, ipv4, chap, 198.51.100.10, 10.64.0.3, 10.64.0.4",
        "at, ipv6, pap, 2001:db8::10, 2001:db8:64::3, 2001:db8:64::4"
    })
    void aCallCrossesTheBearerAndAgainWhenItReturnsWithAnotherAddress(
            String protocol, String ip, String auth, String server, String first, String second) throws Exception {
        order("login mcptt " + auth + " ann " + PASSWORD);
        startHelper();
        startServer(server);
        MarkedSpeech.write(desk, "said.wav", "");
        board(protocol, LOGIN + "ip = '" + ip + "'\nauth = '" + auth + "'\n");
        RadioProcess ann = radio("on-board", "ann", NameServer.NAME, "--board", "board.toml", "--mic", "said.wav");
        RadioProcess bob = radio("in-network", "bob", ip.equals("ipv6") ? "[" + server + "]" : server);
        awaitMode(bob, "network"); // no link but the bearer joins the two
        for (String address : List.of(first, second)) {
            awaitMode(ann, "network");
            assertThat(ann.status().text("sip"))
                    .contains("address=" + InetAddress.getByName(address).getHostAddress());
            long before = bob.status().number("counters", "playout-played");
            ann.send("ptt down");
            bob.await("floor-taken", event -> event.text("talker").equals("sip:ann@example.org"));
            Desk.until("Bob hears Ann", () -> bob.status().number("counters", "playout-played") > before + 10);
            ann.send("ptt up");
            bob.await("floor-idle");
            if (address.equals(second)) break;
            order("drop-bearer");
            awaitMode(ann, "direct");
        }
        assertThat(settings()).contains(second).doesNotContain(first);
        assertThat(ann.stop()).isZero();
        assertThat(ann.log() + ann.events()).doesNotContain("CFUN");
        Desk.until("the settings are gone", () -> !settings().matches("(?s).*(::4/|0\\.4/|metric 10000|nameserver).*"));
    }

    @Test
    void wifiIsPreferredAndNeedsNoCoverage() throws Exception {
        startHelper();
        startServer("198.51.100.10");
        board("qmi", "check = '200ms'\n");
        order("unplug");
        String network =
                desk.shell("awk '/nsenter/ {print $4}' modem/in-network").strip();
        onBoard("ip link add wlan0 type veth peer name ap netns " + network
                + "; ip address add 192.0.2.2/24 dev wlan0; ip link set wlan0 up"
                + "; ip route add default via 192.0.2.1 metric 3003");
        desk.shell(
                "modem/in-network sh -c 'PATH=$PATH:/usr/sbin; ip address add 192.0.2.1/24 dev ap; ip link set ap up'");
        RadioProcess ann = radio("on-board", "ann", "198.51.100.10", "--board", "board.toml");
        awaitMode(ann, "network");
        order("plug-in");
        awaitCoverage(ann, true);
        assertThat(onBoard("ip route get 198.51.100.10; ip route get 10.1.2.3")).doesNotContain("wwan0");

        desk.file("modem/resolv.conf", "# Generated by NetworkManager\nnameserver 192.0.2.1\n");
        Desk.until("the name server is back", () -> settings().contains("192.0.2.1\nnameserver 198.51.100.54"));

        order("lose-coverage");
        awaitCoverage(ann, false);
        assertThat(ann.status().text("sip")).contains("address=192.0.2.2");
        assertThat(ann.status().number("counters", "sip-losses")).isZero();

        order("restore-coverage");
        awaitCoverage(ann, true);
        onBoard("ip route del default via 192.0.2.1");
        Desk.until("the radio is on the bearer", () -> ann.status().text("sip").contains("10.64.0.3"));
        order("lose-coverage");
        awaitCoverage(ann, false);
        assertThat(ann.status().text("sip")).contains("no service");
    }

    @Test
    void withNoHelperTheSystemSetsTheInterfaceUpAndOnlyThenIsTheRadioCovered() throws Exception {
        board("at", "");
        RadioProcess ann = radio("on-board", "ann", NameServer.NAME, "--board", "board.toml");
        ann.await("fault", fault -> fault.text("message").contains("wwan0 is down or has no address"));
        assertThat(ann.events())
                .noneMatch(event ->
                        event.name().equals("coverage") && event.text("covered").equals("true"));
        onBoard("ip address add 10.64.0.3/24 dev wwan0");
        awaitCoverage(ann, true);
    }

    @Test
    void doctorSendsAPacketAndNamesWhatStopsIt() throws Exception {
        board("qmi", "");
        assertThat(doctor()).containsPattern("BAD +interface.*talkaround-bearer.socket");
        startHelper();
        assertThat(doctor())
                .contains("wwan0 is up in raw IP", "MTU 1400", "answers through wwan0")
                .doesNotContainPattern("BAD +(bearer|interface|route|DNS)");
        assertThat(settings()).doesNotContain("10.64.", "nameserver");
        order("login mcptt chap ann other");
        board("qmi", LOGIN);
        assertThat(doctor()).containsPattern("BAD +bearer.*password").doesNotContain("CFUN");
        order("login mcptt chap ann " + PASSWORD);
        desk.file(
                "board.toml",
                Files.readString(desk.folder.resolve("board.toml")).replace("wwan0", "wwan1"));
        assertThat(doctor()).containsPattern("BAD +interface.*There is no wwan1");
    }

    @Test
    void eachWrongSettingStopsPacketsAndTheScriptRefusesBadOnes() throws Exception {
        desk.shell("qmicli -d $(readlink modem/qmi) --device-open-qmi --wda-set-data-format=raw-ip");
        desk.shell(
                "qmicli -d $(readlink modem/qmi) --device-open-qmi --wds-start-network=apn=a --client-no-release-cid");
        for (String wrong : List.of("raw-ip 802.3", "1400 1500", "0.3 0.9", "100.54 100.53")) {
            String[] swap = wrong.split(" ", -1);
            assertThat(ask(GOOD.replace(swap[0], swap[1]))).isEqualTo("ok");
            assertThat(lookUp()).as(wrong).isEmpty();
        }
        desk.file("modem/resolv.conf", "search lan\n");
        assertThat(ask(GOOD)).isEqualTo("ok");
        Desk.until("the name is found", () -> lookUp().contains("198.51.100.10"));

        Files.createDirectories(desk.folder.resolve("modem/sys/lo"));
        String before = settings();
        for (String bad : List.of(
                "",
                "down lo",
                GOOD.replace("wwan0", "lo"),
                GOOD.replace("wwan0", "../wwan0"),
                GOOD.replace("raw-ip", "*"),
                GOOD.replace("10.64.0.3", "10.0.0.3/8"),
                GOOD.replace("10.64.0.3", "224.0.0.1"),
                GOOD.replace("10.64.0.1", "-batch"),
                GOOD.replace("1400", "x[1]"),
                GOOD.replace("198.51.100.54", "1.2.3.4\\noptions"),
                GOOD + " 192.0.2.1 192.0.2.2")) {
            assertThat(ask(bad)).as(bad).isNotEqualTo("ok").isNotEmpty();
        }
        assertThat(settings()).isEqualTo(before);

        String theirs = "nameserver 192.0.2.1\nnameserver 192.0.2.2\nnameserver 192.0.2.3\n";
        desk.file("modem/resolv.conf", theirs);
        ask(GOOD);
        assertThat(settings()).containsSubsequence("192.0.2.2", "nameserver 198.51.100.54", "192.0.2.3");
        onBoard("ip address add 192.0.2.77 dev wwan0");
        assertThat(ask("down wwan0")).isEqualTo("ok");
        assertThat(settings()).endsWith(theirs).contains("192.0.2.77").doesNotContain("10.64.", "default");
    }

    private String ask(String request) throws Exception {
        desk.file("request", request + "\n");
        return onBoard("bash '" + SCRIPT + "' <request").strip();
    }

    private String lookUp() throws Exception {
        return onBoard("RES_OPTIONS='timeout:1 attempts:1' timeout 0.5 getent ahosts " + NameServer.NAME + " || true");
    }

    private String settings() throws Exception {
        return onBoard("ip -br address show wwan0; ip route; ip -6 route; cat /etc/resolv.conf");
    }

    private String onBoard(String commands) throws Exception {
        Desk.Outcome outcome = desk.run(within("on-board", List.of("sh", "-ec", "PATH=$PATH:/usr/sbin; " + commands)));
        assertThat(outcome.status()).as(outcome.err()).isZero();
        return outcome.out();
    }

    private String doctor() throws Exception {
        return desk.run(within("on-board", Launcher.talkaround(List.of("doctor", "--board", "board.toml"))))
                .out();
    }

    /** The simulator's own file, less the GNSS receiver. */
    private void board(String protocol, String more) throws IOException {
        String own = Files.readString(desk.folder.resolve("modem/" + protocol + ".toml"));
        desk.file("board.toml", "format = 1\n" + own.substring(own.indexOf("[modem]")) + more);
    }

    private void startHelper() throws Exception {
        Process helper = start(within(
                "on-board",
                List.of(
                        "systemd-socket-activate",
                        "-a",
                        "--inetd",
                        "-l",
                        "/run/talkaround-bearer.socket",
                        SCRIPT.toString())));
        assertThat(helper.inputReader(UTF_8).readLine()).contains("Listening");
    }

    private void startServer(String address) throws Exception {
        Process server = start(within("in-network", Launcher.talkaround(List.of("lab-server", "--address", address))));
        assertThat(server.inputReader(UTF_8).readLine()).contains("Listening");
    }

    private RadioProcess radio(String where, String user, String server, String... options) throws IOException {
        desk.file(
                user + ".toml",
                desk.net.codeplug(user, 1) + "[network]\nserver = '" + server
                        + "'\npsi = 'sip:mcptt@example.org'\nstable-for = '500ms'\n");
        return desk.start(within(where, List.of()), user, options);
    }

    private void order(String line) throws IOException {
        modem.getOutputStream().write((line + "\n").getBytes(UTF_8));
        modem.getOutputStream().flush();
        assertThat(replies.readLine()).isEqualTo("ok");
    }

    private List<String> within(String where, List<String> command) {
        return Stream.concat(Stream.of(desk.folder.resolve("modem/" + where).toString()), command.stream())
                .toList();
    }

    private Process start(List<String> command) throws IOException {
        Process process = new ProcessBuilder(command)
                .directory(desk.folder.toFile())
                .redirectErrorStream(true)
                .start();
        processes.add(process);
        return process;
    }

    private static void awaitMode(RadioProcess radio, String mode) throws IOException {
        radio.await("service", event -> event.text("mode").equals(mode));
    }

    private static void awaitCoverage(RadioProcess radio, boolean covered) throws IOException {
        radio.await("coverage", event -> event.text("covered").equals(Boolean.toString(covered)));
    }
}
