package io.talkaround.audio.codec;

import com.sun.jna.Pointer;
import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.SharedLibrary;

/** opencore-amrwb. For one thread at a time. */
public final class AmrWbDecoder implements AutoCloseable {
    /** Concealment after speech, comfort noise after a SID. */
    private static final byte[] NO_DATA = {AmrWb.header(AmrWb.NO_DATA)};

    /** The library is told no length and ignores the Q bit, so it only ever sees this checked, full-size copy. */
    private final NativeFrame checked;

    private Pointer state;
    private boolean skipped;
    private boolean closed;

    public AmrWbDecoder() throws AudioException {
        SharedLibrary.bind(AmrWbDecoder.class, "libopencore-amrwb.so.0", "libopencore-amrwb0");
        checked = new NativeFrame();
        state = D_IF_init();
    }

    /** Decodes 20 ms. A malformed or damaged frame is concealed like a lost one. */
    public void decode(byte[] frame, int length, short[] pcm) {
        if (closed) throw new IllegalStateException("The decoder is closed");
        if (pcm.length < Pcm.FRAME_SAMPLES) throw new IllegalArgumentException("The buffer is shorter than a frame");
        if (AmrWb.isWellFormed(frame, length) && !AmrWb.isDamaged(frame[0])) checked.putCoded(frame, length);
        else checked.putCoded(NO_DATA, 1);
        if (skipped) D_IF_decode(state, checked.coded, checked.samples, 0);
        skipped = false;
        D_IF_decode(state, checked.coded, checked.samples, 0);
        checked.getSamples(pcm);
    }

    /**
     * A frame is left out. The codec predicts pitch, level and spectrum from the frame before, so the next one is decoded
     * twice: it is nearer to the lost frame than the last one that came.
     */
    public void skip() {
        skipped = true;
    }

    /** Forgets all earlier sound. */
    public void reset() {
        close();
        state = D_IF_init();
        skipped = closed = false;
    }

    @Override
    public void close() {
        if (!closed) D_IF_exit(state);
        closed = true;
    }

    private static native Pointer D_IF_init();

    private static native void D_IF_decode(Pointer state, Pointer frame, Pointer pcm, int badFrame);

    private static native void D_IF_exit(Pointer state);
}
