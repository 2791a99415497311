package io.talkaround.audio.playout;

import io.talkaround.audio.Pcm;

/**
 * How long this listener holds speech back for the repeats of lost frames. It is nothing until a repeat has been needed,
 * and then lasts from burst to burst and from talker to talker, until speech has come whole for a while.
 */
final class RepeatWait {
    private static final int FORGOTTEN_AFTER_FRAMES = 500;
    private static final long FORGOTTEN_AFTER_NS = 600_000_000_000L;

    /** The first and last packets of a burst reach back less far than the rest. */
    private static final int SHORTER_AFTER_FRAMES = 100;

    private int frames;
    private int framesSince;
    private long neededNs;

    void onRepeat(int framesLate, long nowNs) {
        if (framesLate < frames && framesSince < SHORTER_AFTER_FRAMES) return;
        frames = framesLate;
        framesSince = 0;
        neededNs = nowNs;
    }

    void onFrame(long nowNs) {
        if (frames > 0 && (++framesSince > FORGOTTEN_AFTER_FRAMES || nowNs - neededNs > FORGOTTEN_AFTER_NS)) frames = 0;
    }

    long ns() {
        return frames * Pcm.FRAME_NS;
    }
}
