package io.talkaround.audio.capture;

import static io.talkaround.audio.Sounds.decibels;
import static io.talkaround.audio.Sounds.join;
import static io.talkaround.audio.Sounds.rms;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole sending chain at its harshest: gain control, noise suppression, and every pause left out. */
class SpeechCoderTest {
    private static final short[] SPEECH = Sounds.speech();
    private static final int SYLLABLE = 200 * 16;

    @ParameterizedTest(name = "level {0}, noise {1}, {2} ms before the first word")
    @CsvSource({"1, 0, 0", "1, 200, 600", "0.1, 20, 0"})
    void theFirstAndLastSyllableOfEveryBurstSurvive(double level, int noise, int leadMs) throws AudioException {
        short[] speech = Sounds.scaled(SPEECH, level);
        short[] said = Sounds.withNoise(join(new short[16 * leadMs], speech, new short[16_000], speech), noise);
        try (SpeechCoder coder = new SpeechCoder(true, true)) {
            for (int burst = 0; burst < 2; burst++) {
                short[] heard = Sounds.decode(withoutPauses(coder, said));
                assertThat(heard.length).as("pauses were left out").isLessThan(said.length - 8000);
                assertHeard(Arrays.copyOf(speech, SYLLABLE), Arrays.copyOf(heard, 16_000));
                assertHeard(ending(speech, SYLLABLE), ending(heard, SYLLABLE + 640));
                coder.reset();
            }
        }
    }

    private static List<byte[]> withoutPauses(SpeechCoder coder, short[] said) {
        List<byte[]> sent = new ArrayList<>();
        CapturedFrame frame = new CapturedFrame();
        for (short[] pcm : Sounds.frames(join(said, new short[coder.delaySamples()]))) {
            coder.code(pcm, 8, frame);
            if (!frame.pause) sent.add(Arrays.copyOf(frame.bytes, frame.length));
        }
        return sent;
    }

    private static short[] ending(short[] sound, int samples) {
        return Arrays.copyOfRange(sound, sound.length - samples, sound.length);
    }

    private static void assertHeard(short[] syllable, short[] heard) {
        int best = 0;
        double likeness = 0;
        for (int at = 0; at + syllable.length <= heard.length; at++) {
            double here = Sounds.likeness(syllable, heard, at);
            if (here > likeness) {
                likeness = here;
                best = at;
            }
        }
        assertThat(likeness).isGreaterThan(0.7);
        assertThat(decibels(rms(heard, best, best + syllable.length) / rms(syllable)))
                .isGreaterThan(-4);
    }
}
