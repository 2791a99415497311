package io.talkaround.hil.labserver;

import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.sipserver.SipMessage;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;

/** Whole radios and a lab server. */
abstract class LabTest extends DeskTest {
    final List<SipMessage> sip = new CopyOnWriteArrayList<>();
    LabServer server;
    private Policy policy;

    void startServer(int talkers) throws IOException {
        policy = new Policy("hydrant", talkers, Duration.ofSeconds(60), Duration.ofSeconds(60));
        server = new LabServer(new InetSocketAddress(desk.net.host(100), 0), policy, sip::add);
    }

    void restartServer() throws IOException {
        server = new LabServer(server.address(), policy, sip::add);
    }

    @AfterEach
    void stopServer() {
        if (server != null) server.close();
    }

    /** {@code more} continues the codeplug's {@code [network]} table. */
    RadioProcess radio(String user, int host, String more, String... options) throws IOException {
        desk.file(
                user + ".toml",
                desk.net.codeplug(user, host) + server.networkTable() + "password = 'hydrant'\naddress = '"
                        + desk.net.host(host) + "'\n" + more);
        return desk.start(List.of(), user, options);
    }

    static void awaitMode(String mode, RadioProcess... radios) throws IOException {
        for (RadioProcess radio : radios) radio.await("service", is("mode", mode));
    }

    static Predicate<RadioEvent> is(String key, String value) {
        return event -> event.text(key).equals(value);
    }

    static Predicate<RadioEvent> talker(String user) {
        return is("talker", LoopbackNet.idOf(user));
    }

    /** The RMS amplitude of what sox's effects leave of a file. */
    double level(String wav, String effects) throws Exception {
        return Double.parseDouble(
                desk.shell("sox " + wav + " -n " + effects + " stat 2>&1 | awk '/RMS +amplitude/ {print $3}'")
                        .strip());
    }
}
