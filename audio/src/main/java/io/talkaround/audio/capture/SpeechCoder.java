package io.talkaround.audio.capture;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbEncoder;
import io.talkaround.audio.dsp.PauseDetector;
import io.talkaround.audio.dsp.Preprocessor;
import io.talkaround.audio.dsp.RumbleFilter;
import org.jspecify.annotations.Nullable;

/** What happens to each frame between the microphone and the ring. */
final class SpeechCoder implements AutoCloseable {
    private final RumbleFilter rumble = new RumbleFilter();
    private final PauseDetector pauses = new PauseDetector();
    private final AmrWbEncoder encoder = new AmrWbEncoder();
    private final @Nullable Preprocessor preprocessor;

    SpeechCoder(boolean gainControl, boolean noiseSuppression) throws AudioException {
        preprocessor = gainControl || noiseSuppression ? new Preprocessor(gainControl, noiseSuppression) : null;
        code(new short[Pcm.FRAME_SAMPLES], AmrWb.HIGHEST_MODE, new CapturedFrame()); // Spares the first press.
        reset();
    }

    /** How much silence has to follow a sound before all of it has been coded. */
    int delaySamples() {
        return AmrWb.DELAY_SAMPLES + (preprocessor == null ? 0 : Preprocessor.DELAY_SAMPLES);
    }

    /** Overwrites {@code pcm}. */
    void code(short[] pcm, int mode, CapturedFrame into) {
        rumble.process(pcm);
        into.pause = pauses.isPause(pcm); // Judged ahead of the delay, so an onset is seen before it is coded.
        if (preprocessor != null) preprocessor.process(pcm);
        into.length = encoder.encode(mode, pcm, into.bytes);
    }

    /** Forgets the sound of the burst that has ended. */
    void reset() {
        rumble.reset();
        pauses.reset();
        encoder.reset();
        if (preprocessor != null) preprocessor.discard();
    }

    @Override
    public void close() {
        encoder.close();
        if (preprocessor != null) preprocessor.close();
    }
}
