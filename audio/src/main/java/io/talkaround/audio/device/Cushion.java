package io.talkaround.audio.device;

import io.talkaround.audio.Pcm;

/**
 * The sound kept queued in a card. Playout is paced by the system clock, which is smoother than the card's reports;
 * where the two clocks differ, the cushion grows or shrinks, and the pace is nudged until it is back.
 */
record Cushion(long targetNs) {
    /** Follows a card that is out by up to 1 %; a crystal is out by about 0.01 %. */
    private static final long NUDGE_NS = Pcm.FRAME_NS / 100;

    /** How much later the next frame should be handed over. */
    long correctionNs(long queuedNs) {
        if (Math.abs(queuedNs - targetNs) <= targetNs / 2) return 0;
        return queuedNs > targetNs ? NUDGE_NS : -NUDGE_NS;
    }
}
