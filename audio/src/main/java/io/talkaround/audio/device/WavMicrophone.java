package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.wav.WavReader;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Hears a WAV file in real time, from its beginning at each start, and then silence. */
public final class WavMicrophone implements Microphone {
    private final @Nullable WavReader file;
    private final SampleClock clock = new SampleClock();

    private WavMicrophone(@Nullable WavReader file) {
        this.file = file;
    }

    public static WavMicrophone open(Path path) throws AudioException {
        WavReader file = WavReader.open(path);
        file.read(new short[Pcm.FRAME_SAMPLES]); // The first press then finds the code loaded.
        return new WavMicrophone(file);
    }

    public static WavMicrophone silent() {
        return new WavMicrophone(null);
    }

    @Override
    public void start(long sinceNs) {
        clock.set(sinceNs);
        if (file != null) file.rewind();
    }

    @Override
    public void read(short[] frame) throws AudioException {
        if (file == null) Arrays.fill(frame, (short) 0);
        else file.read(frame);
        clock.await(Pcm.FRAME_SAMPLES);
    }

    @Override
    public void stop() {}

    @Override
    public void close() throws AudioException {
        if (file != null) file.close();
    }
}
