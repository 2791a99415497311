package io.talkaround.hil.labserver;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** Ann is in coverage, Cat is in the basement, and the dispatcher has no direct link to either. */
class DualWatchTest extends LabTest {
    private static final Predicate<RadioEvent> DIRECT = is("via", "direct"), NETWORK = is("via", "network");

    private RadioProcess inTheBasement(String... options) throws IOException {
        desk.file("cat.toml", desk.net.codeplug("cat", 3));
        RadioProcess cat = desk.start(List.of(), "cat", options);
        cat.await("ready");
        return cat;
    }

    private static void say(RadioProcess talker, String command, RadioProcess listener, Predicate<RadioEvent> way)
            throws Exception {
        talker.send(command);
        listener.await("floor-taken", way.and(talker(talker.name())));
        Thread.sleep(MarkedSpeech.LENGTH_MS + 300);
        talker.send("ptt up");
        listener.await("floor-idle", way);
    }

    @Test
    void aRadioInCoverageAndOneWithoutHearAndAnswerEachOther() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        startServer(1);
        RadioProcess ann = radio("ann", 1, "", "--mic", "said.wav", "--speaker", "ann.wav");
        RadioProcess dispatcher = radio("bob", 2, "mode = 'network'\n");
        RadioProcess cat = inTheBasement("--mic", "said.wav", "--speaker", "cat.wav");
        awaitMode("network", ann, dispatcher);

        say(cat, "ptt down", ann, DIRECT);
        say(ann, "ptt down", cat, DIRECT);
        assertThat(dispatcher.events()).noneMatch(event -> !event.text("via").isEmpty());
        assertThat(ann.status().text("mode")).isEqualTo("network");

        cat.send("call private " + LoopbackNet.idOf("ann"));
        ann.await("call-started", DIRECT.and(is("kind", "private")));
        cat.send("hangup");
        ann.await("call-ended", is("kind", "private"));

        ann.send("alert on");
        cat.await("alert", DIRECT);
        dispatcher.await("alert", NETWORK);
        ann.send("upgrade emergency");
        cat.await("call-type", is("type", "emergency"));
        dispatcher.await("floor-taken", talker("ann").and(is("type", "emergency")));
        assertThat(ann.status().text("calls")).contains("via=direct", "via=network");

        for (RadioProcess radio : List.of(ann, cat)) {
            assertThat(radio.stop()).isZero();
            MarkedSpeech.assertHeardIn(desk, radio.name() + ".wav");
        }
    }

    @Test
    void aNetworkEmergencyInterruptsABasicDirectBurst() throws Exception {
        desk.shell(
                "sox -n -r 16000 -b 16 low.wav synth 60 sine 500 vol 0.3; sox -n -r 16000 -b 16 high.wav synth 60 sine 2000 vol 0.3");
        startServer(1);
        RadioProcess ann = radio("ann", 1, "", "--speaker", "ann.wav");
        RadioProcess dispatcher = radio("bob", 2, "mode = 'network'\n", "--mic", "high.wav");
        RadioProcess cat = inTheBasement("--mic", "low.wav");
        awaitMode("network", ann, dispatcher);

        cat.send("ptt down");
        ann.await("floor-taken", DIRECT);
        Thread.sleep(1000);
        dispatcher.send("upgrade emergency");
        ann.await("floor-taken", NETWORK.and(is("type", "emergency")));
        Thread.sleep(3500);
        assertThat(cat.status().text("transmitting")).isEqualTo("true");
        assertThat(ann.stop()).isZero();

        // Past the warble, the end of the recording has the dispatcher alone, although Cat talks on.
        assertThat(level("ann.wav", "sinc 450-550")).isGreaterThan(0.01);
        double dispatchers = level("ann.wav", "trim -1.5 sinc 1900-2100");
        assertThat(dispatchers).isGreaterThan(0.01);
        assertThat(level("ann.wav", "trim -1.5 sinc 450-550")).isLessThan(dispatchers / 10);
    }
}
