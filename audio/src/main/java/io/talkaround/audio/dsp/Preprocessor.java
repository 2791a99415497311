package io.talkaround.audio.dsp;

import com.sun.jna.Pointer;
import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.util.Arrays;

/** speexdsp's gain control and noise suppression. What it learns of level and noise lasts from burst to burst. */
public final class Preprocessor implements AutoCloseable {
    /** The library delays sound by one block, so it is given half frames. */
    public static final int DELAY_SAMPLES = Pcm.FRAME_SAMPLES / 2;

    private static final int NOISE_SUPPRESSION_DB = -12;
    private static final int MAX_GAIN_DB = 18;
    private static final int GAIN_RISE_DB_PER_S = 12;
    private static final int GAIN_FALL_DB_PER_S = -40;
    private static final int TARGET_LOUDNESS = 12_000;

    /**
     * A new state takes whatever it hears first for noise, and for its first thousand blocks also any sound that holds
     * for half a second or less. Speech may start at the press, so the state spends that time on silence.
     */
    private static final int PRIMING_BLOCKS = 1000;

    private final short[] block = new short[DELAY_SAMPLES];
    private final Pointer state;
    private boolean closed;

    public Preprocessor(boolean gainControl, boolean noiseSuppression) throws AudioException {
        SpeexDsp.bind();
        state = SpeexDsp.speex_preprocess_state_init(block.length, Pcm.RATE);
        set(SpeexDsp.SET_DENOISE, noiseSuppression ? 1 : 0);
        set(SpeexDsp.SET_NOISE_SUPPRESS, NOISE_SUPPRESSION_DB);
        for (int i = 0; i < PRIMING_BLOCKS; i++) flush();
        set(SpeexDsp.SET_AGC, gainControl ? 1 : 0);
        set(SpeexDsp.SET_AGC_TARGET, TARGET_LOUDNESS);
        set(SpeexDsp.SET_AGC_MAX_GAIN, MAX_GAIN_DB);
        set(SpeexDsp.SET_AGC_INCREMENT, GAIN_RISE_DB_PER_S);
        set(SpeexDsp.SET_AGC_DECREMENT, GAIN_FALL_DB_PER_S);
    }

    /** Processes 20 ms in place. */
    public void process(short[] frame) {
        for (int at = 0; at < Pcm.FRAME_SAMPLES; at += block.length) {
            System.arraycopy(frame, at, block, 0, block.length);
            run();
            System.arraycopy(block, 0, frame, at, block.length);
        }
    }

    /** Throws away the sound still inside. */
    public void discard() {
        flush();
        flush(); // The overlap of the block before.
    }

    @Override
    public void close() {
        if (!closed) SpeexDsp.speex_preprocess_state_destroy(state);
        closed = true;
    }

    private void flush() {
        Arrays.fill(block, (short) 0);
        run();
    }

    private void run() {
        if (closed) throw new IllegalStateException("The preprocessor is closed");
        SpeexDsp.speex_preprocess_run(state, block);
    }

    private void set(int request, int value) throws AudioException {
        if (SpeexDsp.speex_preprocess_ctl(state, request, new int[] {value}) == 0) return;
        close();
        throw new AudioException("This speexdsp was built without gain control. Install Debian's libspeexdsp1, or turn"
                + " gain control and noise suppression off.");
    }
}
