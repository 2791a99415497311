package io.talkaround.audio.dsp;

import com.sun.jna.Pointer;
import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;

/** Brings mono sound to 16 kHz with speexdsp's windowed-sinc filter, without shifting it in time. */
public final class Resampler implements AutoCloseable {
    private static final int QUALITY = 5;

    private final Pointer state;
    private final int[] inCount = new int[1];
    private final int[] outCount = new int[1];
    private boolean closed;

    public Resampler(int fromRate) throws AudioException {
        if (fromRate < 1) throw new IllegalArgumentException("No sample rate " + fromRate);
        SpeexDsp.bind();
        state = SpeexDsp.speex_resampler_init(1, fromRate, Pcm.RATE, QUALITY, new int[1]);
        reset();
    }

    /** Takes all of {@code in}, for whose result {@code out} must have room, and returns the samples made. */
    public int process(short[] in, short[] out) {
        requireOpen();
        inCount[0] = in.length;
        outCount[0] = out.length;
        SpeexDsp.speex_resampler_process_int(state, 0, in, inCount, out, outCount);
        if (inCount[0] != in.length) throw new IllegalArgumentException("The output buffer is too short");
        return outCount[0];
    }

    public void reset() {
        requireOpen();
        SpeexDsp.speex_resampler_reset_mem(state);
        SpeexDsp.speex_resampler_skip_zeros(state);
    }

    @Override
    public void close() {
        if (!closed) SpeexDsp.speex_resampler_destroy(state);
        closed = true;
    }

    private void requireOpen() {
        if (closed) throw new IllegalStateException("The resampler is closed");
    }
}
