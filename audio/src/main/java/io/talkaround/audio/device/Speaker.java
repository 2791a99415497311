package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;

/** A sink for 16 kHz mono sound, for one thread at a time. After a failure, the next play tries the device again. */
public interface Speaker extends AutoCloseable {
    /**
     * Plays a frame and waits until the next is wanted. A frame is 20 ms, or less where a pause is being shortened.
     *
     * @return the {@link System#nanoTime} at which the next frame was wanted, however late the thread woke
     */
    long play(short[] frame, int samples) throws AudioException;

    /** Nothing follows for now. What was handed over is still played. */
    void rest() throws AudioException;

    /** Plays one frame of silence, to learn whether the device works. */
    default void probe() throws AudioException {
        try {
            play(new short[Pcm.FRAME_SAMPLES], Pcm.FRAME_SAMPLES);
        } finally {
            rest();
        }
    }

    @Override
    void close() throws AudioException;
}
