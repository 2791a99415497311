package io.talkaround.hil.bench;

import io.talkaround.audio.Pcm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** An ideal speaker on a pipeline's output: each frame sounds from the moment that it comes. */
final class PipeSpeaker {
    /** A frame that comes this near to the end of the one before follows on from it. A later one leaves a hole. */
    private static final int FOLLOWS_ON = Pcm.RATE / 500;

    private final long originNs = System.nanoTime();
    private final short[] sound;
    private final Thread listener;
    private int frames;

    PipeSpeaker(InputStream pipe, int seconds) {
        sound = new short[seconds * Pcm.RATE];
        listener = new Thread(() -> listen(pipe), "pipe speaker");
        listener.start();
    }

    private void listen(InputStream pipe) {
        byte[] frame = new byte[2 * Pcm.FRAME_SAMPLES];
        try {
            for (int next = 0; pipe.readNBytes(frame, 0, frame.length) == frame.length; frames++) {
                int now = (int) ((System.nanoTime() - originNs) / Pcm.SAMPLE_NS);
                int at = Math.abs(now - next) <= FOLLOWS_ON ? next : now;
                next = at + Pcm.FRAME_SAMPLES;
                if (next > sound.length) return;
                ByteBuffer.wrap(frame)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .asShortBuffer()
                        .get(sound, at, Pcm.FRAME_SAMPLES);
            }
        } catch (IOException ended) {
            // The pipeline has been stopped.
        }
    }

    /** Once the pipeline has ended. */
    Recording recording() throws InterruptedException {
        listener.join();
        return new Recording(sound, originNs);
    }

    int frames() {
        return frames;
    }
}
