package io.talkaround.audio.device;

import io.talkaround.audio.Pcm;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Measures some frames from a microphone. */
public record Hearing(List<short[]> frames) {
    /** Below this lie a converter's own noise, and what leaks across a card from its output. */
    public static final double FAINT_DBFS = -60;

    private static final double FULL_SCALE = 32_768;
    private static final int CLIPPED = 31_000, DITHER = 2;

    /** The RMS without any offset, against full scale. */
    public double dbfs() {
        double mean = mean();
        double power = samples()
                .mapToDouble(sample -> (sample - mean) * (sample - mean))
                .average()
                .orElse(0);
        return 10 * Math.log10(power / (FULL_SCALE * FULL_SCALE));
    }

    public double mean() {
        return samples().average().orElse(0);
    }

    /** Whether it keeps to one value, but for rounding. */
    public boolean isFlat() {
        IntSummaryStatistics range = samples().summaryStatistics();
        return range.getMax() - range.getMin() <= DITHER;
    }

    /** Whether more than one sample in 200 is at the end of the scale. */
    public boolean clips() {
        return samples().filter(sample -> Math.abs(sample) >= CLIPPED).count() * 200
                > samples().count();
    }

    /** In how many frames this note, a multiple of 50 Hz, is more than faint and has half of the power or more. */
    long framesWith(int hertz) {
        return frames.stream().filter(frame -> holds(frame, hertz)).count();
    }

    private static boolean holds(short[] frame, int hertz) {
        double inPhase = 0, across = 0;
        for (int i = 0; i < frame.length; i++) {
            inPhase += frame[i] * Math.cos(2 * Math.PI * hertz * i / Pcm.RATE);
            across += frame[i] * Math.sin(2 * Math.PI * hertz * i / Pcm.RATE);
        }
        double note = 20 * Math.log10(Math.sqrt(2) * Math.hypot(inPhase, across) / frame.length / FULL_SCALE);
        return note > FAINT_DBFS && note > new Hearing(List.of(frame)).dbfs() - 3;
    }

    private IntStream samples() {
        return frames.stream()
                .flatMapToInt(frame -> IntStream.range(0, frame.length).map(i -> frame[i]));
    }
}
