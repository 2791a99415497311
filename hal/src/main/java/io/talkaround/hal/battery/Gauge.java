package io.talkaround.hal.battery;

import io.talkaround.hal.HalException;
import java.util.Arrays;

/** Judges a battery by the median of its last readings, so that a dip is not taken for the end. For one thread. */
public final class Gauge {
    private static final int READINGS = 5;

    public enum Level {
        UNKNOWN,
        GOOD,
        LOW,
        EMPTY
    }

    /**
     * What the board file says of its battery.
     *
     * @param sagMv how far transmitting pulls the voltage down
     * @param hysteresisMv how far above a threshold the voltage has to come to count as above it again
     */
    public record Limits(int lowMv, int emptyMv, int sagMv, int hysteresisMv) {
        /** No such battery gives a reading far outside its range: it is absent, or the scale is wrong. */
        public int plausible(int millivolts) throws HalException {
            if (millivolts >= emptyMv / 2 && millivolts <= lowMv * 2) return millivolts;
            throw new HalException(
                    "The battery reads " + millivolts + " mV, which cannot be right for one that is low at " + lowMv
                            + " mV. Check that it is connected, and 'microvolts-per-unit' in the board file.");
        }
    }

    private final Limits limits;
    private final int[] readings = new int[READINGS];
    private long count;
    private int latestMv;
    private int millivolts;
    private Level level = Level.UNKNOWN;

    public Gauge(Limits limits) {
        this.limits = limits;
    }

    public void add(int readingMv, boolean transmitting) {
        latestMv = readingMv + (transmitting ? limits.sagMv() : 0);
        readings[(int) (count++ % READINGS)] = latestMv;
        if (count < READINGS) return;
        int[] sorted = readings.clone();
        Arrays.sort(sorted);
        millivolts = sorted[READINGS / 2];
        level = levelAt(millivolts);
    }

    public void forget() {
        count = 0;
        level = Level.UNKNOWN;
    }

    public Level level() {
        return level;
    }

    /** Filtered, and as if the radio were not transmitting. It means nothing while the level is unknown. */
    public int millivolts() {
        return millivolts;
    }

    /** Whether the latest reading speaks for another level, so that the next is wanted soon. */
    public boolean isInDoubt() {
        return levelAt(latestMv) != level;
    }

    private Level levelAt(int mv) {
        if (mv <= limits.emptyMv() + (level == Level.EMPTY ? limits.hysteresisMv() : 0)) return Level.EMPTY;
        boolean wasLow = level == Level.LOW || level == Level.EMPTY;
        return mv <= limits.lowMv() + (wasLow ? limits.hysteresisMv() : 0) ? Level.LOW : Level.GOOD;
    }
}
