package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.motion.SimulatedAccelerometer;
import io.talkaround.hil.motion.Trace;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class PromptsTest extends DeskTest {
    /** The recogniser may choose any of these at any point, the ones that were not said too. */
    private static final String GRAMMAR = """
            #JSGF V1.0;
            grammar prompts;
            public <heard> = ( group ( fire | medical | command ) | ( direct | network ) mode | no service
              | battery ( good | low | empty ) | nobody in range | your alert is ( on | off )
              | man down warning | lone worker check | press any button
              | radio fault | there is no ( input device pedal | microphone | speaker )
              | ( emergency ( alert | call ) | alert cancelled ) ( team leader | driver | bob | carol ) )+ ;
            """;

    private static void awaitPrompts(RadioProcess radio, int spoken) throws Exception {
        Desk.until(
                spoken + " prompts are spoken", () -> radio.status().number("counters", "playout-prompts") >= spoken);
    }

    @Test
    void aRecogniserTellsThePromptsApart() throws Exception {
        try (SimulatedAccelerometer chest =
                new SimulatedAccelerometer(desk.folder, SimulatedAccelerometer.Chip.MPU6050)) {
            chest.start();
            goThroughADay(chest);
        }
        assertThat(heardBy("ann"))
                .startsWith("group fire")
                .containsOnlyOnce("group fire")
                .contains("direct mode", "battery low", "radio fault there is no input device pedal")
                .containsOnlyOnce("radio fault")
                .containsSubsequence(
                        "group medical",
                        "nobody in range",
                        "emergency alert team leader",
                        "emergency alert carol",
                        "alert cancelled team leader",
                        "man down warning press any button",
                        "your alert is on")
                .doesNotContain("network", "command", "good", "empty", "driver", "bob", "lone");
        assertThat(heardBy("carol"))
                .contains("lone worker check press any button")
                .doesNotContain("man down");
    }

    private String heardBy(String radio) throws Exception {
        desk.file("prompts.gram", GRAMMAR);
        desk.shell("sox -R " + radio + ".wav padded.wav pad 0.5 0.5");
        return desk.shell("pocketsphinx_continuous -infile padded.wav -jsgf prompts.gram -logfn log | xargs");
    }

    private void goThroughADay(SimulatedAccelerometer chest) throws Exception {
        desk.file("volts", "3400000\n");
        desk.file("board.toml", """
                format = 1
                [[input]]
                device = 'Pedal'
                ptt = 'KEY_F13'
                [battery]
                voltage = '%s/volts'
                low-mv = 3500
                empty-mv = 3300
                """.formatted(desk.folder) + chest.table());
        String more = """
                members = [{ id = 'sip:bob@example.org', label = 'Team leader' }]
                [[group]]
                name = 'ems'
                label = 'Medical'
                id = 'sip:ems@example.org'
                multicast = '%s'
                speech-port = 20004
                floor-port = 20006
                [presence]
                [safety]
                warn-for = '10min'
                """.formatted(desk.net.multicast());
        RadioProcess ann = desk.radio("ann", 1, more, "--board", "board.toml", "--speaker", "ann.wav");
        String threads = "ls /proc/" + ann.process().pid() + "/task", atReady = desk.shell(threads);
        RadioProcess bob = desk.radio("bob", 2, "");
        desk.file(
                "carol.toml",
                desk.net.codeplug("carol", 3).replace("[user]", "[user]\nprompts = true")
                        + "[safety]\nlone-worker = '1s'\nwarn-for = '10min'\n");
        RadioProcess carol = desk.start(List.of(), "carol", "--speaker", "carol.wav");
        awaitPrompts(ann, 4);
        ann.send("select ems");
        awaitPrompts(ann, 5);
        ann.send("ptt down");
        ann.await("nobody-in-range");
        ann.send("ptt up");
        awaitPrompts(ann, 6);
        awaitPrompts(carol, 3);
        bob.send("alert on");
        awaitPrompts(ann, 7);
        carol.send("alert on");
        awaitPrompts(ann, 8);
        assertThat(bob.status().number("counters", "playout-prompts")).isZero();

        ann.send("select fire\nptt down");
        ann.await("floor-granted", event -> event.text("group").equals("fire"));
        ann.send("ptt up");
        ann.await("floor-idle", event -> event.text("group").equals("fire"));
        bob.send("alert off");
        awaitPrompts(ann, 9);
        chest.play(Trace.FALLING);
        awaitPrompts(ann, 10);
        ann.send("alert on");
        awaitPrompts(ann, 11);
        assertThat(desk.shell(threads)).isEqualTo(atReady);
        Path shell = Path.of(
                "/proc/" + ann.process().children().findFirst().orElseThrow().pid());
        assertThat(ann.stop()).isZero();
        assertThat(carol.stop()).isZero();
        Desk.until("the engine's shell has gone", () -> !Files.exists(shell.resolve("fd/3")));
    }

    @Test
    void aMissingEngineIsOneFaultUntilItIsInstalled() throws Exception {
        desk.shell("mkdir bin");
        desk.file("ann.toml", desk.net.codeplug("ann", 1).replace("[user]", "[user]\nprompts = true"));
        RadioProcess ann = desk.start(List.of("env", "PATH=" + desk.folder.resolve("bin")), "ann");
        assertThat(ann.await("fault").text("message")).contains("not installed", "package flite");
        ann.send("select fire\nptt down");
        ann.await("floor-granted");
        desk.shell("ln -s $(which mktemp rm timeout nice) bin; ln -s $(which flite) bin");
        ann.send("ptt up\nselect fire");
        ann.await("recovered");
        assertThat(ann.events()).map(RadioEvent::name).containsOnlyOnce("fault");
    }
}
