package io.talkaround.protocol.media.rtp;

import io.talkaround.protocol.config.Speech;

/**
 * How a call packs AMR-WB into RTP (RFC 4867 8.1).
 *
 * @param modeSet bit n is set if mode n may be sent
 */
public record AmrFormat(int payloadType, boolean octetAligned, int framesPerPacket, int modeSet, Limits limits) {
    public static final int ALL_MODES = 0x1FF;
    public static final int FASTEST_MODE = 8;

    /** The radio's own {@code max-red}. With the rest of the path it keeps mouth-to-ear under 250 ms. */
    public static final int LONGEST_REPEAT_MS = 180;

    /**
     * What a receiver asks for itself alone, so that an answer does not repeat it (8.3.1).
     *
     * @param fastestMode the last that its bandwidth allows
     * @param evenChanges {@code mode-change-period=2}
     * @param neighbourChanges {@code mode-change-neighbor=1}
     * @param kbps {@code b=AS}
     * @param framesPerPacket by {@code maxptime}
     * @param repeatMs {@code max-red}
     */
    public record Limits(
            int fastestMode,
            boolean evenChanges,
            boolean neighbourChanges,
            int kbps,
            int framesPerPacket,
            int repeatMs) {
        public static final int UNLIMITED = 0xFFFF;
        public static final Limits NONE = new Limits(FASTEST_MODE, false, false, UNLIMITED, UNLIMITED, UNLIMITED);

        public Limits repeatingWithin(int ms) {
            return new Limits(
                    fastestMode, evenChanges, neighbourChanges, kbps, framesPerPacket, Math.min(ms, repeatMs));
        }
    }

    public AmrFormat(int payloadType, boolean octetAligned, int framesPerPacket, int modeSet) {
        this(payloadType, octetAligned, framesPerPacket, modeSet, Limits.NONE);
    }

    public static AmrFormat of(Speech speech) {
        return new AmrFormat(speech.payloadType(), speech.octetAligned(), speech.framesPerPacket(), ALL_MODES);
    }

    public AmrFormat with(int modes, Limits others) {
        return new AmrFormat(payloadType, octetAligned, framesPerPacket, modes, others);
    }

    /** The best mode of the set that is no faster than the wanted one; failing that, the slowest of the set. */
    public int modeNearest(int wanted) {
        int noFaster = modeSet & ((2 << Math.min(wanted, limits.fastestMode)) - 1);
        return Integer.numberOfTrailingZeros(noFaster == 0 ? modeSet : Integer.highestOneBit(noFaster));
    }

    boolean allows(int mode) {
        return modeNearest(mode) == mode;
    }

    /** The next mode of the set on the way from one of its modes to another. */
    int step(int from, int to) {
        int next = from + Integer.signum(to - from);
        return (modeSet & (1 << next)) != 0 ? next : step(next, to);
    }
}
