package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.time.LinkDelay;
import io.talkaround.protocol.time.Timers;

/**
 * Decides which of two talkers gives way, on a slow link or after a stall. Clause 7 does not part them. The one with the better claim
 * waits a round trip and then gives way too, since the other may not know that the link is slow.
 */
final class Rivalry {
    private static final long NOBODY = -1;

    /** More than can straggle in after the floor has changed hands. */
    private static final int PACKETS_OF_A_RIVAL = 5;

    private final Timers timers;
    private final long ownSsrc;
    private CallType claimedAs = CallType.BASIC;
    private long unfinished = NOBODY, outranked = NOBODY;
    private long turnNs, rivalSinceNs, rivalHeardNs;
    private long wokeNs = Long.MIN_VALUE / 2;
    private int packets;
    private boolean firstCome;

    Rivalry(Timers timers, long ownSsrc) {
        this.timers = timers;
        this.ownSsrc = ownSsrc;
    }

    void onTurn(CallType type) {
        claimedAs = type;
        turnNs = timers.nowNs();
        outranked = NOBODY;
        firstCome = false;
        packets = 0;
    }

    void onStall() {
        wokeNs = timers.nowNs();
    }

    /** What comes now has waited, and its sender took the floor in good faith. */
    private boolean hasJustWoken() {
        return timers.nowNs() - wokeNs < LinkDelay.LONGEST_ROUND_TRIP_NS;
    }

    void onRivalCallLost() {
        firstCome = true;
    }

    /** Returns whether a talker gives way to it. On a quick link only an upgrade or a stall leads to that. */
    boolean onMessage(FloorMessage message) {
        boolean granted = message.type() == FloorMessageType.GRANTED;
        if (message.sender() == unfinished && (granted || message.type() == FloorMessageType.RELEASE))
            unfinished = NOBODY;
        if (!(granted || message.type() == FloorMessageType.TAKEN) || message.grantee() != message.sender())
            return false;
        if (claimedAs.outranks(message.callType())) outranked = message.sender();
        else if (hasJustWoken()) return true;
        return message.callType().outranks(claimedAs)
                && (granted || timers.link().isSlow());
    }

    /** Returns whether a talker gives way to it. */
    boolean onSpeech(long ssrc, boolean talking) {
        if (!talking) unfinished = ssrc;
        if (!talking || ssrc == outranked || !timers.link().isSlow()) return false;
        long nowNs = timers.nowNs();
        if (nowNs - rivalHeardNs > LinkDelay.LONGEST_ROUND_TRIP_NS) packets = 0;
        if (packets++ == 0) rivalSinceNs = nowNs;
        rivalHeardNs = nowNs;
        boolean established = firstCome || rivalSinceNs - turnNs > 2 * LinkDelay.LONGEST_ROUND_TRIP_NS;
        boolean betterClaim = established || (ssrc != unfinished && ownSsrc > ssrc);
        return packets >= PACKETS_OF_A_RIVAL
                && (!betterClaim || nowNs - rivalSinceNs > timers.link().roundTripNs());
    }
}
