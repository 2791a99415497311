package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.rtp.RtpPacket;

/**
 * Knows the speech that its own Floor Release has overtaken. By TS 24.380 7.2.3.3.3 one such packet would hold the floor
 * for all of T203.
 */
final class Stragglers {
    private static final long NOBODY = -1;
    private static final long LATE_BY_AT_MOST_NS = 500_000_000;

    private long released = NOBODY;
    private long releasedNs;
    private int playedTimestamp;

    /** Any later message of the same radio is about a new burst. */
    void onFloorMessage(FloorMessage message, boolean endsABurst, long nowNs) {
        if (message.sender() == released && message.type() != FloorMessageType.RELEASE) released = NOBODY;
        if (!endsABurst) return;
        released = message.sender();
        releasedNs = nowNs;
    }

    boolean include(RtpPacket packet, long nowNs) {
        return packet.ssrc() == released && !packet.startsTalkspurt() && nowNs - releasedNs < LATE_BY_AT_MOST_NS;
    }

    boolean isUnheard(RtpPacket packet) {
        return packet.timestamp() - playedTimestamp > 0;
    }

    void onPlayed(RtpPacket packet) {
        playedTimestamp = packet.timestamp();
    }
}
