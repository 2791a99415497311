package io.talkaround.audio.wav;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** Whole WAV files, as 16 kHz mono samples. A radio, whose heap is small, streams with {@link WavReader} instead. */
public final class Wav {
    /** Longer files are refused. */
    public static final Duration MAX_LENGTH = Duration.ofHours(1);

    private Wav() {}

    /** Takes 1.9 MB of heap for each minute. */
    public static short[] read(Path path) throws AudioException {
        try (WavReader reader = WavReader.open(path)) {
            short[] samples = new short[reader.samples()];
            reader.read(samples);
            return samples;
        }
    }

    /** Checks the file as {@link #read} does, but reads only its header. */
    public static Duration durationOf(Path path) throws AudioException {
        try (WavReader reader = WavReader.open(path)) {
            return Duration.ofNanos(reader.samples() * Pcm.SAMPLE_NS);
        }
    }

    public static void write(Path path, short[] samples) throws AudioException {
        try (WavWriter writer = new WavWriter(path)) {
            writer.write(0, samples, samples.length);
        }
    }

    /** The system's words, which java.io gives alone or as "path (words)". */
    static String reason(IOException trouble) {
        String message = trouble.getMessage();
        if (message == null) return "it has become shorter";
        int open = message.lastIndexOf(" (");
        if (open >= 0 && message.endsWith(")")) message = message.substring(open + 2, message.length() - 1);
        return message.toLowerCase(Locale.ROOT);
    }
}
