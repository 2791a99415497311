package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.time.LinkDelay;

/**
 * Watches the speech that clause 7 discards because its sender is not the stored arbitrator. Lost messages lead there
 * in two ways that the user should not be left to guess.
 */
final class OtherVoices {
    enum Verdict {
        DISCARD,
        /** The talker's Floor Release was lost and another radio has taken the floor since: worth hearing. */
        SUCCEEDS,
        /** Both have claimed the floor, and the first is quiet for the moment. */
        PLAY,
        /** Two radios each believe that they have the floor. Given once for a pair. */
        TWO_TALKERS
    }

    private static final long NOBODY = -1;
    private static final long TALKER_GONE_NS = 100_000_000;
    /** For a voice whose claim may have been lost too. A talker with DTX is heard every 160 ms. */
    private static final long TALKER_LONG_GONE_NS = 400_000_000;

    private static final long SAME_VOICE_NS = 1_000_000_000;
    private static final long TELL_AGAIN_NS = 2_000_000_000;

    /** More than can be in flight when the floor changes hands. */
    private static final int PACKETS_OF_A_SECOND_TALKER = 10;

    private long claimant = NOBODY;
    private long talkerHeardNs = Long.MIN_VALUE / 2;
    private long voiceHeardNs = Long.MIN_VALUE / 2;
    private long lastSender = NOBODY;
    private long toldOf = NOBODY;
    private long toldOfOther = NOBODY;
    private long toldNs;
    private boolean wasTalking;
    /** The talker has been heard since the last claim. */
    private boolean contested;

    private int packets;

    void onFloorMessage(FloorMessage message) {
        FloorMessageType type = message.type();
        if (type == FloorMessageType.TAKEN || type == FloorMessageType.GRANTED) contested = false;
        if (type == FloorMessageType.TAKEN || type == FloorMessageType.GRANTED) claimant = message.grantee();
        else if (type == FloorMessageType.RELEASE && message.sender() == claimant) claimant = NOBODY;
        if (type == FloorMessageType.TAKEN || type == FloorMessageType.RELEASE) onNewBurst();
    }

    /** An overlap that goes on is no longer the one that the user was told of. */
    void onNewBurst() {
        toldOf = toldOfOther = NOBODY;
    }

    /** The user has been told that the floor is idle, so a clash is news again. */
    void onRestart() {
        packets = 0;
    }

    void onTalkersSpeech(long ssrc, long nowNs) {
        talkerHeardNs = nowNs;
        contested = true;
        lastSender = ssrc;
    }

    /** A listener goes by the change of sender, since after a lost Floor Release neither talker is its arbitrator. */
    Verdict onOtherSpeech(long ssrc, boolean talking, LinkDelay link, long nowNs) {
        long before = lastSender;
        lastSender = ssrc;
        if ((talking || ssrc != before) && countClash(ssrc, before, talking, nowNs) == PACKETS_OF_A_SECOND_TALKER) {
            toldOf = ssrc;
            toldOfOther = before;
            toldNs = nowNs;
            return Verdict.TWO_TALKERS;
        }
        long quietNs = nowNs - talkerHeardNs - link.holdNs();
        if (talking || quietNs < TALKER_GONE_NS) return Verdict.DISCARD;
        if (quietNs >= TALKER_LONG_GONE_NS && (link.isLossy() || ssrc == claimant)) return Verdict.SUCCEEDS;
        if (ssrc != claimant) return Verdict.DISCARD;
        return contested ? Verdict.PLAY : Verdict.SUCCEEDS;
    }

    /** The user is told again on becoming one of the talkers, and when a long overlap draws in a new voice or burst. */
    private int countClash(long ssrc, long before, boolean talking, long nowNs) {
        boolean told = packets >= PACKETS_OF_A_SECOND_TALKER;
        boolean news = told && (isNew(ssrc) || isNew(before)) && nowNs - toldNs >= TELL_AGAIN_NS;
        if (news || nowNs - voiceHeardNs > SAME_VOICE_NS || talking != wasTalking) packets = 0;
        voiceHeardNs = nowNs;
        wasTalking = talking;
        return ++packets;
    }

    private boolean isNew(long voice) {
        return voice != toldOf && voice != toldOfOther;
    }
}
