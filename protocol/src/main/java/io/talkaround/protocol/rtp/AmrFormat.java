package io.talkaround.protocol.rtp;

import io.talkaround.protocol.config.Speech;

/**
 * How a call packs AMR-WB into RTP (RFC 4867 8.1).
 *
 * @param modeSet bit n is set if mode n may be sent
 */
public record AmrFormat(int payloadType, boolean octetAligned, int framesPerPacket, int modeSet) {
    public static final int ALL_MODES = 0x1FF;

    public static AmrFormat of(Speech speech) {
        return new AmrFormat(speech.payloadType(), speech.octetAligned(), speech.framesPerPacket(), ALL_MODES);
    }

    /** The best mode of the set that is no faster than the wanted one; failing that, the slowest of the set. */
    public int modeNearest(int wanted) {
        int noFaster = modeSet & ((2 << wanted) - 1);
        return Integer.numberOfTrailingZeros(noFaster == 0 ? modeSet : Integer.highestOneBit(noFaster));
    }
}
