package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.wav.WavWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Records in real time, from its creation to its closing: a sound's place in the file is when it was played. */
public final class WavSpeaker implements Speaker {
    /** A thread that is held up for less than this catches up; a longer stall leaves a gap. */
    private static final long LONGEST_STALL_NS = 500_000_000;

    private final long originNs;
    private final SampleClock clock = new SampleClock();
    private @Nullable WavWriter file;
    private boolean playing;

    WavSpeaker(@Nullable WavWriter file, long originNs) {
        this.file = file;
        this.originNs = originNs;
        clock.set(originNs);
    }

    public static WavSpeaker create(Path path) throws AudioException {
        return new WavSpeaker(new WavWriter(path), System.nanoTime());
    }

    public static WavSpeaker discarding() {
        return new WavSpeaker(null, System.nanoTime());
    }

    /** The {@link System#nanoTime} of the file's first sample. */
    public long originNs() {
        return originNs;
    }

    @Override
    public long play(short[] frame, int samples) throws AudioException {
        long nowNs = System.nanoTime();
        if (nowNs - clock.dueNs() > (playing ? LONGEST_STALL_NS : 0)) clock.set(nowNs);
        playing = false; // Stays so if the write fails.
        if (file != null) file.write(positionAt(clock.dueNs()), frame, samples);
        playing = true;
        return clock.await(samples);
    }

    @Override
    public void rest() throws AudioException {
        playing = false;
        if (file != null) file.flush();
    }

    @Override
    public void close() throws AudioException {
        if (file == null) return;
        try (WavWriter closing = file) {
            file = null;
            long end = Math.min(positionAt(System.nanoTime()), WavWriter.MAX_SAMPLES);
            if (end > closing.samples()) closing.write(end - 1, new short[1], 1);
        }
    }

    private long positionAt(long timeNs) {
        return (timeNs - originNs) / Pcm.SAMPLE_NS;
    }
}
