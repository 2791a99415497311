package io.talkaround.audio.dsp;

import static io.talkaround.audio.Sounds.decibels;
import static io.talkaround.audio.Sounds.join;
import static io.talkaround.audio.Sounds.rms;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PreprocessorTest {
    private static final short[] SPEECH = Sounds.speech();

    /** The result, moved back by the stated delay. */
    private static short[] process(boolean gainControl, boolean noiseSuppression, short[] sound) throws AudioException {
        List<short[]> frames = Sounds.frames(join(sound, new short[320]));
        try (Preprocessor preprocessor = new Preprocessor(gainControl, noiseSuppression)) {
            frames.forEach(preprocessor::process);
        }
        int delay = Preprocessor.DELAY_SAMPLES;
        return Arrays.copyOfRange(join(frames.toArray(short[][]::new)), delay, delay + sound.length);
    }

    private static double gainDb(short[] before, short[] after, int from, int to) {
        return decibels(rms(after, from, to) / rms(before, from, to));
    }

    @Test
    void theFirstSyllableIsKept() throws AudioException {
        short[] out = process(true, true, SPEECH);
        assertThat(gainDb(SPEECH, out, 0, 320)).isGreaterThan(-1);
        assertThat(gainDb(SPEECH, out, 0, 3200)).isGreaterThan(-1);
    }

    @Test
    void cleanSpeechIsNotDamaged() throws AudioException {
        short[] speech = join(SPEECH, SPEECH, SPEECH);
        assertThat(Sounds.likeness(speech, process(false, true, speech), 0)).isGreaterThan(0.995);
        assertThat(Sounds.likeness(speech, process(true, true, speech), 0)).isGreaterThan(0.95);
    }

    @Test
    void quietAndLoudTalkersAreBroughtTogether() throws AudioException {
        short[] loud = join(SPEECH, SPEECH);
        short[] quiet = Sounds.scaled(loud, 0.125);
        assertThat(gainDb(process(true, true, quiet), process(true, true, loud), SPEECH.length, loud.length))
                .as("what is left of 18 dB")
                .isBetween(-3.0, 6.0);
    }

    @Test
    void steadyNoiseIsLowered() throws AudioException {
        short[] noisy = Sounds.withNoise(join(SPEECH, SPEECH, new short[16_000]), 200);
        short[] out = process(false, true, noisy);
        assertThat(gainDb(noisy, out, noisy.length - 8000, noisy.length)).isLessThan(-8);
        assertThat(gainDb(noisy, out, SPEECH.length, 2 * SPEECH.length)).isGreaterThan(-1);
    }
}
