package io.talkaround.hil.labserver;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.motion.SimulatedAccelerometer;
import io.talkaround.hil.motion.Trace;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Whole radios and {@code lab-server}, worked as docs/server-features.md says. */
class DispatchTest extends LabTest {
    private static final String FIRE = "sip:fire@example.org", BOB = LoopbackNet.idOf("bob");

    private static final String PATTERN =
            "[[group]]\nname = 'pattern'\nid = 'sip:pattern@example.org'\nmulticast = '239.255.0.9'\nspeech-port = 41000\nfloor-port = 41002\n";

    private final List<String> printed = new CopyOnWriteArrayList<>();
    private Process lab;

    @AfterEach
    void stopLab() {
        if (lab != null) lab.destroyForcibly();
    }

    private void awaitLine(String start) throws Exception {
        Desk.until("the server prints " + start, () -> printed.stream().anyMatch(line -> line.startsWith(start)));
    }

    private void type(String command) throws IOException {
        lab.outputWriter(StandardCharsets.UTF_8).append(command).append("\n").flush();
    }

    /** {@code ofFire} continues the codeplug's group, and {@code more} its {@code [network]} table. */
    private RadioProcess start(String user, int host, String ofFire, String more) throws IOException {
        String table = printed.stream()
                .filter(line -> line.matches("\\[network]|server = .*|psi = .*"))
                .collect(Collectors.joining("\n"));
        desk.file(user + ".toml", desk.net.codeplug(user, host) + ofFire + table + "\nmode = 'network'\n" + more);
        return desk.start(List.of(), user);
    }

    @Test
    void aDispatcherLocatesUsersAndMovesThemInAndOutOfAChatGroup() throws Exception {
        lab = new ProcessBuilder(Launcher.talkaround(List.of(
                        "lab-server",
                        "--address",
                        desk.net.host(100),
                        "--port",
                        "0",
                        "--console",
                        "--report-every",
                        "1",
                        "--chat",
                        FIRE,
                        "--preconfigured",
                        "sip:pattern@example.org")))
                .start();
        new Thread(() -> lab.inputReader(StandardCharsets.UTF_8).lines().forEach(printed::add)).start();
        awaitLine("The commands are");
        RadioProcess ann = start(
                "ann",
                1,
                "type = 'chat'\n" + PATTERN + "type = 'preconfigured'\n",
                "fixed-position = '-22.5, -45'\nlocation-when-talking = true\n");
        // Bob's codeplug knows the type of neither group.
        RadioProcess bob = start("bob", 2, PATTERN, "");
        ann.await("call-started");
        awaitMode("network", bob);
        bob.send("call group pattern");
        bob.await("error", refusal -> refusal.text("message").contains("167"));
        assertThat(bob.events()).noneMatch(is("event", "call-incoming"));
        bob.send("call group fire");
        bob.await("error", refusal -> refusal.text("message").contains("118"));
        bob.send("ptt up");
        bob.await("call-started");
        ann.send("ptt down");
        bob.await("floor-taken", talker("ann"));
        ann.send("ptt up");

        awaitLine("sip:ann@example.org reports -22.50000, -45.00000 (NonEmergency periodic)");
        type("locate " + BOB);
        awaitLine(BOB + " reports no position (NonEmergency request-1");
        type("locate sip:nobody@example.org");
        awaitLine("sip:nobody@example.org is not registered");

        type("deaffiliate " + BOB + " " + FIRE);
        bob.await("deaffiliated");
        bob.send("alert on"); // which affiliates
        ann.await("alert");
        bob.await("affiliated");
        bob.send("alert off");
        ann.await("alert-cancelled");
        type("ask-to-leave " + BOB + " " + FIRE);
        bob.await("deaffiliated");
        type("ask-to-join " + BOB + " " + FIRE);
        bob.await("affiliated");
        bob.await("call-started");

        bob.send("hangup");
        bob.await("call-ended");
        ann.send("select pattern");
        ann.send("alert on");
        ann.await("selected", is("group", "fire"));
        bob.await("alert", is("group", "fire"));
        ann.send("ptt down");
        bob.await("call-started", is("type", "emergency"));
    }

    @Test
    void aFallOnAGroupThatTakesNoAlertsRaisesTheAlertInOneThatDoes() throws Exception {
        startServer(1);
        desk.file(
                "ann.toml",
                desk.net.codeplug("ann", 1) + "type = 'preconfigured'\n" + PATTERN + server.networkTable()
                        + "password = 'hydrant'\nmode = 'network'\n[safety]\nwarn-for = '100ms'\n");
        try (SimulatedAccelerometer chest =
                new SimulatedAccelerometer(desk.folder, SimulatedAccelerometer.Chip.MPU6050)) {
            chest.start();
            desk.file("board.toml", "format = 1\n" + chest.table());
            RadioProcess ann = desk.start(List.of(), "ann", "--board", "board.toml");
            awaitMode("network", ann);

            chest.play(Trace.FALLING);

            ann.await("selected", is("group", "pattern"));
            ann.await("alert", is("cause", "man-down").and(is("group", "pattern")));
            ann.await("alert-acknowledged", is("group", "pattern"));
            assertThat(ann.events())
                    .anyMatch(is("event", "fault")
                            .and(fault -> fault.text("message").contains("group pattern, since fire")));
        }
    }
}
