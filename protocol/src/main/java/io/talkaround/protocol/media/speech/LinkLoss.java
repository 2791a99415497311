package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.media.rtcp.Losses;
import io.talkaround.protocol.time.Timers;

/** What a bearer's link has lately done to speech, for the listener who is worst off. It lasts from burst to burst. */
final class LinkLoss {
    /** Speech that passes with no word of loss: eight reports' time, since reports are lost too. */
    private static final int FORGOTTEN_AFTER_FRAMES = 1000;

    private static final long FORGOTTEN_AFTER_NS = 600_000_000_000L;
    private static final double NEGLIGIBLE = 0.01, USUAL_RUN = 2, WEIGHT = 0.25;

    /** No repeat reaches past a longer run, so a longer one must not make them all look useless. */
    private static final double LONGEST_RUN = 8;

    private final Timers timers;
    private double share;
    private double run = USUAL_RUN;
    private int framesLeft;
    private long toldNs;

    LinkLoss(Timers timers) {
        this.timers = timers;
    }

    /** Worse news counts at once, and better news by degrees. */
    void add(Losses told) {
        double before = share();
        if (told.run() > 0) run += (Math.min(told.run(), LONGEST_RUN) - run) * (before == 0 ? 2 * WEIGHT : WEIGHT);
        share = Math.max(told.share(), before + (told.share() - before) * WEIGHT);
        if (told.share() < NEGLIGIBLE) return;
        framesLeft = FORGOTTEN_AFTER_FRAMES;
        toldNs = timers.nowNs();
    }

    /** A frame has been sent or heard. True if the loss is forgotten with it. */
    boolean onFrame() {
        return framesLeft > 0 && --framesLeft == 0;
    }

    /** From 0 to 1. */
    double share() {
        return framesLeft <= 0 || share < NEGLIGIBLE || timers.nowNs() - toldNs > FORGOTTEN_AFTER_NS ? 0 : share;
    }

    /** The mean number of packets that are lost in a row. */
    double run() {
        return run;
    }
}
