package io.talkaround.audio.codec;

import com.sun.jna.Pointer;
import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.SharedLibrary;

/** opencore-amrwb. For one thread at a time. */
public final class AmrWbDecoder implements AutoCloseable {
    /** The library is told no length and ignores the Q bit, so it only ever sees this checked, full-size copy. */
    private final byte[] checked = new byte[AmrWb.MAX_FRAME_BYTES];

    private Pointer state;
    private boolean closed;

    public AmrWbDecoder() throws AudioException {
        SharedLibrary.bind(AmrWbDecoder.class, "libopencore-amrwb.so.0", "libopencore-amrwb0");
        state = D_IF_init();
    }

    /** Decodes 20 ms. A malformed or damaged frame is concealed like a lost one. */
    public void decode(byte[] frame, int length, short[] pcm) {
        if (closed) throw new IllegalStateException("The decoder is closed");
        if (pcm.length < Pcm.FRAME_SAMPLES) throw new IllegalArgumentException("The buffer is shorter than a frame");
        if (AmrWb.isWellFormed(frame, length) && !AmrWb.isDamaged(frame[0])) {
            System.arraycopy(frame, 0, checked, 0, length);
        } else {
            checked[0] = AmrWb.header(AmrWb.NO_DATA); // Concealment after speech, comfort noise after a SID.
        }
        D_IF_decode(state, checked, pcm, 0);
    }

    /** Forgets all earlier sound. */
    public void reset() {
        close();
        state = D_IF_init();
        closed = false;
    }

    @Override
    public void close() {
        if (!closed) D_IF_exit(state);
        closed = true;
    }

    private static native Pointer D_IF_init();

    private static native void D_IF_decode(Pointer state, byte[] frame, short[] pcm, int badFrame);

    private static native void D_IF_exit(Pointer state);
}
