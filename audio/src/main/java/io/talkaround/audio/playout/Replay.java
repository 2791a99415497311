package io.talkaround.audio.playout;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import org.jspecify.annotations.Nullable;

/** The last burst heard, as coded frames, to hear again. Of a longer one it keeps the last minute. */
final class Replay implements AutoCloseable {
    private static final int FRAMES = 60 * 50;

    private final byte[] store = new byte[FRAMES * AmrWb.MAX_FRAME_BYTES];
    private final byte[] frame = new byte[AmrWb.MAX_FRAME_BYTES];
    private final AmrWbDecoder decoder = new AmrWbDecoder();
    private final Stretcher stretcher = new Stretcher();
    private @Nullable JitterBuffer source;
    private long recorded;
    private long position;
    private boolean playing;
    private boolean discontinuous;
    private volatile boolean available;

    Replay() throws AudioException {}

    /** Records this stream from now on: in place of what is kept if it starts a burst, or else after it. */
    void follow(JitterBuffer stream, boolean newBurst) {
        source = stream;
        if (newBurst) recorded = 0;
        available = true;
    }

    void record(JitterBuffer stream, byte[] heard) {
        if (stream == source) System.arraycopy(heard, 0, store, offset(recorded++), AmrWb.length(heard[0]));
    }

    /** Any thread may ask. */
    boolean isAvailable() {
        return available;
    }

    void start() {
        decoder.reset();
        stretcher.reset();
        discontinuous = false;
        position = 0;
        playing = true;
    }

    void stop() {
        playing = false;
    }

    /** Makes the next 20 ms, if there are any. */
    boolean render(short[] pcm) {
        position = Math.max(position, recorded - FRAMES);
        playing &= position < recorded;
        if (!playing) return false;
        System.arraycopy(store, offset(position++), frame, 0, frame.length);
        boolean speech = AmrWb.isSpeech(frame[0]);
        discontinuous = !speech && (discontinuous || AmrWb.type(frame[0]) == AmrWb.SID);
        if (speech || discontinuous) {
            decoder.decode(frame, AmrWb.length(frame[0]), pcm);
            stretcher.follow(pcm);
        } else {
            decoder.skip();
            stretcher.stretch(pcm, Pcm.FRAME_SAMPLES);
        }
        return true;
    }

    @Override
    public void close() {
        decoder.close();
    }

    private static int offset(long position) {
        return (int) (position % FRAMES) * AmrWb.MAX_FRAME_BYTES;
    }
}
