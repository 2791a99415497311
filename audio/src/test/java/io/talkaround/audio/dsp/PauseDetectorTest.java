package io.talkaround.audio.dsp;

import static io.talkaround.audio.Sounds.join;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.Sounds;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PauseDetectorTest {
    private static final short[] SPEECH = Sounds.speech();

    /** A letter for each frame: p for a pause, S for one to keep. */
    private static String judge(short[] sound) {
        PauseDetector detector = new PauseDetector();
        return Sounds.frames(sound).stream()
                .map(frame -> detector.isPause(frame) ? "p" : "S")
                .collect(Collectors.joining());
    }

    @Test
    void digitalSilenceAtTheStartIsAPauseAtOnceAndAWeakOnsetEndsIt() {
        assertThat(judge(join(new short[960], Sounds.withNoise(new short[640], 20))))
                .isEqualTo("pppSS");
    }

    @Test
    void theClosureOfAStopIsKept() {
        short[] vowel = Sounds.sine(500, 8000, 1600);
        assertThat(judge(join(vowel, new short[160 * 16], vowel))).doesNotContain("p");
    }

    @Test
    void aHeldSoundIsNeverAPause() {
        assertThat(judge(Sounds.sine(1000, 1000, 80_000))).doesNotContain("p");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 30, 150, 500})
    void pausesAreFoundInSteadyNoiseAndSpeechAboveItIsKept(int noise) {
        short[] clean = join(SPEECH, new short[16_000], SPEECH);
        String judged = judge(Sounds.withNoise(clean, noise));
        List<short[]> frames = Sounds.frames(clean);
        for (int i = 0; i < frames.size(); i++) {
            if (Sounds.rms(frames.get(i)) <= Math.max(10, 1.5 * noise)) continue;
            assertThat(judged.charAt(i)).as("frame %d of %s", i, judged).isEqualTo('S');
        }
        int gap = SPEECH.length / 320;
        assertThat(judged.substring(gap + 15, gap + 49)).doesNotContain("S");
    }
}
