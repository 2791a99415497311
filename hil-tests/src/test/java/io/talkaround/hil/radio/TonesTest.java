package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioProcess;
import org.junit.jupiter.api.Test;

class TonesTest extends DeskTest {
    @Test
    void aPressEndsTheWarbleAndAMicrophoneThatFailsIsHeardOf() throws Exception {
        desk.shell("sox -n -r 16000 -b 16 said.wav synth 60 sine 300 vol 0.1");
        RadioProcess ann = desk.radio("ann", 1, "", "--mic", "said.wav", "--speaker", "ann.wav");

        ann.send("alert on\nptt down\nreplay");
        assertThat(ann.await("error").text("message")).contains("microphone is open");
        Desk.until("she talks", () -> ann.status().text("transmitting").equals("true"));
        Thread.sleep(800);
        desk.shell("truncate -s 44 said.wav");
        ann.await("fault");
        Thread.sleep(500);
        assertThat(ann.stop()).isZero();

        // Its last high note begins after 0.4 s, and even if soft would count for 0.006.
        assertThat(secondsOf(1900)).as("of the warble").isLessThan(0.002);
        assertThat(secondsOf(400)).as("of the denied tone").isGreaterThan(0.25);
    }

    /** For how long a note has sounded from 0.39 s after the first sound on, by its energy at the tones' level. */
    private double secondsOf(int hertz) throws Exception {
        return Notes.secondsAfter(
                desk, "ann.wav", "silence 1 1 0.5%% trim 0.39 sinc -t 100 %d-%d".formatted(hertz - 100, hertz + 100));
    }
}
