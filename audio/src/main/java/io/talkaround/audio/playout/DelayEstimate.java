package io.talkaround.audio.playout;

/**
 * How long after its timestamp a frame should be played: the quickest recent transit, plus an allowance for jitter,
 * plus a margin. A transit is arrival time less timestamp, so only differences between transits mean anything. Looking
 * only at the last few seconds follows a drifting clock.
 */
final class DelayEstimate {
    static final long MARGIN_NS = 4_000_000;

    private static final int WINDOW = 128;
    private static final int SETTLED_AFTER = 25;
    private static final long MAX_ALLOWANCE_NS = 400_000_000;
    private static final long MAX_INHERITED_NS = 100_000_000;

    private final long[] transits = new long[WINDOW];
    private final long[] lateness = new long[WINDOW];
    private final boolean[] overtaken = new boolean[WINDOW];
    private long frames;
    private long quickestNs;
    private long jitterNs;
    private long inheritedNs;

    /** Starts afresh, expecting the jitter last seen on the link until there is enough to judge by. */
    void reset(long expectedJitterNs) {
        frames = 0;
        jitterNs = 0;
        inheritedNs = Math.min(expectedJitterNs, MAX_INHERITED_NS);
    }

    void add(long transitNs, boolean wasOvertaken) {
        int slot = (int) (frames % WINDOW);
        transits[slot] = transitNs;
        // Measured against earlier frames only: a backlog sent in a rush gets ever quicker, and is not jitter.
        lateness[slot] = frames == 0 ? 0 : transitNs - quickestNs;
        overtaken[slot] = wasOvertaken;
        int known = (int) Math.min(++frames, WINDOW);
        quickestNs = transitNs;
        for (int i = 0; i < known; i++) {
            if (transits[i] < quickestNs) quickestNs = transits[i];
        }
        jitterNs = Math.min(measureJitter(known), MAX_ALLOWANCE_NS);
    }

    /** A frame that is late but in order only stretches the speech, so the worst of those is let pass. */
    private long measureJitter(int known) {
        long worst = 0;
        long secondWorst = 0;
        long worstOvertaken = 0;
        for (int i = 0; i < known; i++) {
            long late = Math.min(lateness[i], transits[i] - quickestNs);
            if (overtaken[i] && late > worstOvertaken) worstOvertaken = late;
            if (late > secondWorst) {
                secondWorst = Math.min(late, worst);
                worst = Math.max(late, worst);
            }
        }
        return isSettled() ? Math.max(secondWorst, worstOvertaken) : worst;
    }

    boolean isSettled() {
        return frames >= SETTLED_AFTER;
    }

    long jitterNs() {
        return isSettled() ? jitterNs : Math.max(jitterNs, inheritedNs);
    }

    /** Half the margin counts toward the jitter, so that the scheduling of a clean link adds no delay. */
    long targetNs() {
        return quickestNs + Math.max(MARGIN_NS, jitterNs() + MARGIN_NS / 2);
    }
}
