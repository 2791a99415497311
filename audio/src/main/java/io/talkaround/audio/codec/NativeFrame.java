package io.talkaround.audio.codec;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.talkaround.audio.Pcm;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A frame's samples and coded octets where a codec can use them in place. For an array JNA would allocate native memory
 * and copy both ways. The loops stay in compiled code, which a bulk copy would leave for the JVM's own.
 */
final class NativeFrame {
    private static final int CODED_AT = Short.BYTES * Pcm.FRAME_SAMPLES;

    private final ByteBuffer shared =
            ByteBuffer.allocateDirect(CODED_AT + AmrWb.MAX_FRAME_BYTES).order(ByteOrder.nativeOrder());
    final Pointer samples = Native.getDirectBufferPointer(shared);
    final Pointer coded = samples.share(CODED_AT);

    void putSamples(short[] pcm) {
        for (int i = 0; i < Pcm.FRAME_SAMPLES; i++) shared.putShort(Short.BYTES * i, pcm[i]);
    }

    void getSamples(short[] pcm) {
        for (int i = 0; i < Pcm.FRAME_SAMPLES; i++) pcm[i] = shared.getShort(Short.BYTES * i);
    }

    void putCoded(byte[] frame, int length) {
        for (int i = 0; i < length; i++) shared.put(CODED_AT + i, frame[i]);
    }

    void getCoded(byte[] frame, int length) {
        for (int i = 0; i < length; i++) frame[i] = shared.get(CODED_AT + i);
    }
}
