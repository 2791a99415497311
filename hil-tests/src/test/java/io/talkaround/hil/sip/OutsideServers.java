package io.talkaround.hil.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** Starts Kamailio and SIPp on the desk's loopback addresses, and stops them afterwards. */
abstract class OutsideServers extends DeskTest {
    static final int SERVER = 100;
    static final int FAR_END = 101;

    private final List<Process> started = new ArrayList<>();

    @AfterEach
    void stopServers() {
        started.forEach(OutsideServers::stop);
    }

    static void stop(Process process) {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    Process start(String log, String command) throws IOException {
        Process process = new ProcessBuilder("bash", "-c", "PATH=$PATH:/usr/sbin; exec " + command)
                .directory(desk.folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(
                        desk.folder.resolve(log).toFile()))
                .start();
        started.add(process);
        return process;
    }

    void certificate(String name, String address) throws Exception {
        desk.shell("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout " + name
                + ".key -out " + name + ".pem -addext subjectAltName=IP:" + address);
    }

    Process kamailio(String under, int host, String algorithm) throws Exception {
        String address = desk.net.host(host);
        if (!Files.exists(desk.folder.resolve("server.pem"))) certificate("server", address);
        return start(
                "kamailio.log",
                under + " kamailio -DD -E -m 32 -Y $PWD -w $PWD -f " + copy("kamailio.cfg")
                        + " -l udp:HOST:5060 -l tcp:HOST:5060 -l tls:HOST:5061".replace("HOST", address)
                        + define("ALGORITHM", algorithm) + define("FAR_END", "sip:" + desk.net.host(FAR_END))
                        + define("CERTIFICATE", "$PWD/server.pem") + define("KEY", "$PWD/server.key"));
    }

    private static String define(String name, String value) {
        return " -A \"" + name + "=\\\"" + value + "\\\"\"";
    }

    void awaitLog(String text) throws Exception {
        Desk.until(
                "Kamailio logs " + text,
                () -> Files.readString(desk.folder.resolve("kamailio.log")).contains(text));
    }

    Process sipp(String scenario, int host, String options) throws IOException {
        return start(
                "sipp.log",
                "sipp -nostdin -default_behaviors all,-abortunexp -p 5060 -sf " + copy(scenario)
                        + " -i HOST -mi HOST -ci HOST ".replace("HOST", desk.net.host(host)) + options);
    }

    private String copy(String resource) throws IOException {
        try (InputStream in = getClass().getResourceAsStream(resource)) {
            return Files.write(desk.folder.resolve(resource), in.readAllBytes()).toString();
        }
    }

    /** A patient radio, unless the keys say otherwise. */
    static String network(String server, String transport, String keys) {
        return "[network]\nserver = '" + server + "'\npsi = 'sip:mcptt@example.org'\nstable-for = '0s'\ntransport = '"
                + transport
                + "'\n" + (keys.contains("password") ? "" : "password = 'correct horse'\n")
                + (keys.contains("answer-within") ? "" : "answer-within = '30s'\n") + keys;
    }

    static void awaitMode(RadioProcess radio, String mode) throws IOException {
        radio.await("service", event -> event.text("mode").equals(mode));
    }

    /** Switches the radio off, and returns the methods in its capture. */
    List<String> dissect(RadioProcess radio) throws Exception {
        assertThat(radio.stop()).isZero();
        assertThat(Files.readString(desk.folder.resolve("ann.pcap"), ISO_8859_1))
                .doesNotContain("Authorization:");
        List<String> rows = desk.shell("tshark -n -r ann.pcap -Y 'udp.port in {5060,5061}' -T fields -E separator='|'"
                        + " -e sip.CSeq.method -e sip.Method -e _ws.malformed")
                .lines()
                .toList();
        assertThat(rows).allMatch(row -> row.matches("[A-Z]+\\|[A-Z]*\\|"));
        return rows.stream()
                .map(row -> row.split("\\|", -1)[1])
                .filter(method -> !method.isEmpty())
                .toList();
    }
}
