package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.media.floormessage.ServerMessage;
import io.talkaround.protocol.time.Timers;

/** The Message Sequence Numbers of one kind of floor message (8.2.3.10). Servers differ on whether kinds share a count. */
final class Sequence {
    /** No packet is later than this. After it, a lower number is from a server that has begun to count anew. */
    private static final long LATE_WITHIN_NS = 5_000_000_000L;

    private static final int LATE_BY_AT_MOST = 32;

    private final Timers timers;
    private int newest = -1;
    private long newestNs;

    Sequence(Timers timers) {
        this.timers = timers;
    }

    boolean isRepeat(ServerMessage message) {
        return newest >= 0 && message.sequenceNumber() == newest;
    }

    boolean isOvertaken(ServerMessage message) {
        int behind = (newest - message.sequenceNumber()) & 0xFFFF;
        return newest >= 0
                && message.sequenceNumber() >= 0
                && behind > 0
                && behind <= LATE_BY_AT_MOST
                && timers.nowNs() - newestNs < LATE_WITHIN_NS;
    }

    void take(ServerMessage message) {
        newest = message.sequenceNumber();
        newestNs = timers.nowNs();
    }
}
