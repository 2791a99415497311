package io.talkaround.audio.codec;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;

/** Turns AMR-WB frames into frames of another mode. For one thread at a time. */
public final class Recoder implements AutoCloseable {
    private final AmrWbDecoder decoder = new AmrWbDecoder();
    private final AmrWbEncoder encoder = new AmrWbEncoder();
    private final short[] pcm = new short[Pcm.FRAME_SAMPLES];

    public Recoder() throws AudioException {}

    /** Returns the length of the new frame. Unless it {@code follows} the last, no earlier sound carries over. */
    public int recode(byte[] frame, int length, int mode, boolean follows, byte[] into) {
        if (!follows) {
            decoder.reset();
            encoder.reset();
        }
        decoder.decode(frame, length, pcm);
        return encoder.encode(mode, pcm, into);
    }

    @Override
    public void close() {
        decoder.close();
        encoder.close();
    }
}
