package io.talkaround.audio.codec;

import com.sun.jna.Pointer;
import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.SharedLibrary;

/** vo-amrwbenc, without discontinuous transmission. For one thread at a time. */
public final class AmrWbEncoder implements AutoCloseable {
    private final NativeFrame shared;
    private Pointer state;
    private boolean closed;

    public AmrWbEncoder() throws AudioException {
        SharedLibrary.bind(AmrWbEncoder.class, "libvo-amrwbenc.so.0", "libvo-amrwbenc0");
        shared = new NativeFrame();
        state = E_IF_init();
    }

    /** Codes 20 ms into {@code frame}, which has room for the largest frame, and returns the length. */
    public int encode(int mode, short[] pcm, byte[] frame) {
        if (closed) throw new IllegalStateException("The encoder is closed");
        if (mode < 0 || mode > AmrWb.HIGHEST_MODE) throw new IllegalArgumentException("No AMR-WB mode " + mode);
        if (pcm.length < Pcm.FRAME_SAMPLES || frame.length < AmrWb.MAX_FRAME_BYTES) {
            throw new IllegalArgumentException("A buffer is shorter than a frame");
        }
        shared.putSamples(pcm);
        int length = E_IF_encode(state, mode, shared.samples, shared.coded, 0);
        shared.getCoded(frame, length);
        return length;
    }

    /** Forgets all earlier sound. */
    public void reset() {
        close();
        state = E_IF_init();
        closed = false;
    }

    @Override
    public void close() {
        if (!closed) E_IF_exit(state);
        closed = true;
    }

    private static native Pointer E_IF_init();

    private static native int E_IF_encode(Pointer state, int mode, Pointer pcm, Pointer frame, int dtx);

    private static native void E_IF_exit(Pointer state);
}
