package io.talkaround.audio.playout;

import io.talkaround.audio.Pcm;
import java.util.Arrays;

/**
 * How long after its timestamp a frame should be played: the quickest recent transit, plus an allowance for jitter,
 * plus a margin. A transit is arrival time less timestamp, so only differences between transits mean anything. Looking
 * only at the last few seconds follows a drifting clock.
 */
final class DelayEstimate {
    static final long MARGIN_NS = 500_000;

    private static final int WINDOW = 128;
    private static final int SETTLED_AFTER = 25;

    /** A frame that is late but in order only stretches the speech, so one in so many is let pass. */
    private static final int LET_PASS_EVERY = 40;

    /** While frames come as expected, the window is gone through only this often. */
    private static final int REVIEWED_EVERY = 8;

    private static final long MAX_ALLOWANCE_NS = 400_000_000;
    private static final long MAX_INHERITED_NS = 100_000_000;

    /** With a frame, the codec and the filters this is under 250 ms from mouth to ear. */
    private static final long MAX_WITH_REPEATS_NS = 200_000_000;

    private final long[] transits = new long[WINDOW];
    private final long[] lateness = new long[WINDOW];
    private final boolean[] overtaken = new boolean[WINDOW];
    private final long[] worst = new long[1 + WINDOW / LET_PASS_EVERY];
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
        // Measured against earlier frames only: a backlog sent in a rush gets ever quicker, and is not jitter.
        long lateNs = frames == 0 ? 0 : transitNs - quickestNs;
        transits[slot] = transitNs;
        lateness[slot] = lateNs;
        overtaken[slot] = wasOvertaken;
        if (frames++ % REVIEWED_EVERY != 0 && lateNs >= 0 && lateNs <= jitterNs) return;

        int known = (int) Math.min(frames, WINDOW);
        quickestNs = transitNs;
        for (int i = 0; i < known; i++) {
            if (transits[i] < quickestNs) quickestNs = transits[i];
        }
        jitterNs = Math.min(measureJitter(known), MAX_ALLOWANCE_NS);
    }

    private long measureJitter(int known) {
        int letPass = known / LET_PASS_EVERY;
        long worstOvertaken = 0;
        Arrays.fill(worst, 0);
        for (int i = 0; i < known; i++) {
            long late = Math.min(lateness[i], transits[i] - quickestNs);
            if (overtaken[i] && late > worstOvertaken) worstOvertaken = late;
            if (late <= worst[letPass]) continue;
            int place = letPass;
            for (; place > 0 && worst[place - 1] < late; place--) worst[place] = worst[place - 1];
            worst[place] = late;
        }
        // Where lateness is the rule, as behind beacons, it would stretch the speech every time.
        return Math.max(worst[worst[letPass] > Pcm.FRAME_NS ? 0 : letPass], worstOvertaken);
    }

    boolean isSettled() {
        return frames >= SETTLED_AFTER;
    }

    long jitterNs() {
        return isSettled() ? jitterNs : Math.max(jitterNs, inheritedNs);
    }

    /** {@code repeatsNs} is how long after a lost frame its last repeat comes. */
    long targetNs(long repeatsNs) {
        long allowedNs = Math.max(jitterNs(), Math.min(jitterNs() + repeatsNs, MAX_WITH_REPEATS_NS));
        return quickestNs + allowedNs + MARGIN_NS;
    }
}
