package io.talkaround.audio.dsp;

import com.sun.jna.Pointer;
import io.talkaround.audio.AudioException;
import io.talkaround.audio.SharedLibrary;

/** The parts of speex_preprocess.h and speex_resampler.h that the radio uses. */
final class SpeexDsp {
    static final int SET_DENOISE = 0;
    static final int SET_AGC = 2;
    static final int SET_NOISE_SUPPRESS = 18;
    static final int SET_AGC_INCREMENT = 26;
    static final int SET_AGC_DECREMENT = 28;
    static final int SET_AGC_MAX_GAIN = 30;
    static final int SET_AGC_TARGET = 46;

    private SpeexDsp() {}

    static void bind() throws AudioException {
        SharedLibrary.bind(SpeexDsp.class, "libspeexdsp.so.1", "libspeexdsp1");
    }

    static native Pointer speex_preprocess_state_init(int blockSamples, int rate);

    static native int speex_preprocess_ctl(Pointer state, int request, int[] value);

    static native int speex_preprocess_run(Pointer state, short[] block);

    static native void speex_preprocess_state_destroy(Pointer state);

    static native Pointer speex_resampler_init(int channels, int inRate, int outRate, int quality, int[] error);

    static native int speex_resampler_process_int(
            Pointer state, int channel, short[] in, int[] inCount, short[] out, int[] outCount);

    static native int speex_resampler_reset_mem(Pointer state);

    static native int speex_resampler_skip_zeros(Pointer state);

    static native void speex_resampler_destroy(Pointer state);
}
