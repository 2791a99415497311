package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.util.List;
import org.junit.jupiter.api.Test;

class PromptsTest extends DeskTest {
    /** The recogniser may choose any of these at any point, the ones that were not said too. */
    private static final String GRAMMAR = """
            #JSGF V1.0;
            grammar prompts;
            public <heard> = ( group ( fire | medical | command ) | ( direct | network ) mode | no service
              | battery ( good | low | empty ) | nobody in range | your alert is ( on | off )
              | radio fault | there is no ( input device pedal | microphone | speaker )
              | ( emergency ( alert | call ) | alert cancelled ) ( team leader | driver | bob | carol ) )+ ;
            """;

    private static void awaitPrompts(RadioProcess radio, int spoken) throws Exception {
        Desk.until(
                spoken + " prompts are spoken", () -> radio.status().number("counters", "playout-prompts") >= spoken);
    }

    @Test
    void aRecogniserTellsThePromptsApart() throws Exception {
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
                """.formatted(desk.folder));
        String more = """
                members = [{ id = 'sip:bob@example.org', label = 'Team leader' }]
                [[group]]
                name = 'ems'
                label = 'Medical'
                id = 'sip:ems@example.org'
                multicast = '%s'
                speech-port = 20004
                floor-port = 20006
                """.formatted(desk.net.multicast());
        RadioProcess ann = desk.radio("ann", 1, more, "--board", "board.toml", "--speaker", "ann.wav");
        RadioProcess bob = desk.radio("bob", 2, "");
        RadioProcess carol = desk.radio("carol", 3, "");
        awaitPrompts(ann, 4);
        ann.send("select ems");
        awaitPrompts(ann, 5);
        bob.send("alert on");
        awaitPrompts(ann, 6);
        carol.send("alert on");
        awaitPrompts(ann, 7);
        assertThat(bob.status().number("counters", "playout-prompts")).isZero();

        ann.send("select fire\nptt down");
        ann.await("floor-granted");
        ann.send("ptt up");
        ann.await("floor-idle");
        bob.send("alert off");
        awaitPrompts(ann, 8);
        ann.send("alert on");
        awaitPrompts(ann, 9);
        assertThat(ann.stop()).isZero();

        desk.file("prompts.gram", GRAMMAR);
        desk.shell("sox -R ann.wav padded.wav pad 0.5 0.5");
        String heard = desk.shell("pocketsphinx_continuous -infile padded.wav -jsgf prompts.gram -logfn log | xargs");
        assertThat(heard)
                .startsWith("group fire")
                .containsOnlyOnce("group fire")
                .contains("direct mode", "battery low", "radio fault there is no input device pedal")
                .containsOnlyOnce("radio fault")
                .containsSubsequence(
                        "group medical",
                        "emergency alert team leader",
                        "emergency alert carol",
                        "alert cancelled team leader",
                        "your alert is on")
                .doesNotContain("network", "command", "good", "empty", "driver", "bob");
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
