package io.talkaround.audio.dsp;

import com.sun.jna.Pointer;
import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;

/** Changes the rate of mono sound with speexdsp's windowed-sinc filter. */
public final class Resampler implements AutoCloseable {
    private static final int QUALITY = 5;

    private final Pointer state;
    private final int[] inCount = new int[1];
    private final int[] outCount = new int[1];
    private final boolean live;
    private boolean closed;

    /** To 16 kHz, without shifting the sound in time. */
    public Resampler(int fromRate) throws AudioException {
        this(fromRate, Pcm.RATE, false);
    }

    /** Gives 20 ms for every 20 ms from the first, and so delays the sound by half the filter: 2.5 ms, or 5 at 8 kHz. */
    public static Resampler live(int fromRate, int toRate) throws AudioException {
        return new Resampler(fromRate, toRate, true);
    }

    private Resampler(int fromRate, int toRate, boolean live) throws AudioException {
        this.live = live;
        if (fromRate < 1) throw new IllegalArgumentException("No sample rate " + fromRate);
        SpeexDsp.bind();
        state = SpeexDsp.speex_resampler_init(1, fromRate, toRate, QUALITY, new int[1]);
        reset();
    }

    /** Takes all of {@code in}, for whose result {@code out} must have room, and returns the samples made. */
    public int process(short[] in, short[] out) {
        return process(in, in.length, out);
    }

    public int process(short[] in, int count, short[] out) {
        requireOpen();
        inCount[0] = count;
        outCount[0] = out.length;
        SpeexDsp.speex_resampler_process_int(state, 0, in, inCount, out, outCount);
        if (inCount[0] != count) throw new IllegalArgumentException("The output buffer is too short");
        return outCount[0];
    }

    public void reset() {
        requireOpen();
        SpeexDsp.speex_resampler_reset_mem(state);
        if (!live) SpeexDsp.speex_resampler_skip_zeros(state);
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
