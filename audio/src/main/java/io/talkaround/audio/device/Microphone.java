package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;

/** A source of 16 kHz mono sound, for one thread at a time. After a failure, the next start tries the device again. */
public interface Microphone extends AutoCloseable {
    /** Begins to listen. No sound from before {@code sinceNs}, a recent {@link System#nanoTime}, is delivered. */
    void start(long sinceNs) throws AudioException;

    /** Waits until the next 20 ms have been heard, and fills {@code frame} with them. */
    void read(short[] frame) throws AudioException;

    /** Stops listening until the next start. */
    void stop();

    /** Hears one frame and throws it away, to learn whether the device works. */
    default void probe() throws AudioException {
        try {
            start(System.nanoTime());
            read(new short[Pcm.FRAME_SAMPLES]);
        } finally {
            stop();
        }
    }

    @Override
    void close() throws AudioException;
}
