package io.talkaround.protocol.session;

import io.talkaround.protocol.floormessage.FloorMessage;
import io.talkaround.protocol.floormessage.FloorMessageType;

/**
 * Watches the speech that clause 7 discards because its sender is not the stored arbitrator. Lost messages lead there
 * in two ways that the user should not be left to guess. Nothing that the radio sends depends on this.
 */
final class OtherVoices {
    enum Verdict {
        DISCARD,
        /** The talker's Floor Release was lost and another radio has taken the floor since: worth hearing. */
        PLAY,
        /** Two radios each believe that they have the floor. Given once. */
        TWO_TALKERS
    }

    private static final long NOBODY = -1;
    private static final long TALKER_GONE_NS = 100_000_000;
    private static final long SAME_VOICE_NS = 1_000_000_000;

    /** More than can be in flight when the floor changes hands. */
    private static final int PACKETS_OF_A_SECOND_TALKER = 10;

    private long claimant = NOBODY;
    private long talkerHeardNs = Long.MIN_VALUE / 2;
    private long voiceHeardNs = Long.MIN_VALUE / 2;
    private long lastSender = NOBODY;
    private boolean wasTalking;
    private int packets;

    void onFloorMessage(FloorMessage message) {
        FloorMessageType type = message.type();
        if (type == FloorMessageType.TAKEN || type == FloorMessageType.GRANTED) claimant = message.grantee();
        else if (type == FloorMessageType.RELEASE && message.sender() == claimant) claimant = NOBODY;
    }

    void onTalkersSpeech(long ssrc, long nowNs) {
        talkerHeardNs = nowNs;
        lastSender = ssrc;
    }

    /** A listener goes by the change of sender, since after a lost Floor Release neither talker is its arbitrator. */
    Verdict onOtherSpeech(long ssrc, boolean talking, long nowNs) {
        boolean clashes = talking || ssrc != lastSender;
        lastSender = ssrc;
        if (clashes && countClash(talking, nowNs) == PACKETS_OF_A_SECOND_TALKER) return Verdict.TWO_TALKERS;
        boolean talkerGone = !talking && nowNs - talkerHeardNs >= TALKER_GONE_NS;
        return talkerGone && ssrc == claimant ? Verdict.PLAY : Verdict.DISCARD;
    }

    /** A user who was told as a listener, and then talks over somebody, is told again. */
    private int countClash(boolean talking, long nowNs) {
        if (nowNs - voiceHeardNs > SAME_VOICE_NS || talking != wasTalking) packets = 0;
        voiceHeardNs = nowNs;
        wasTalking = talking;
        return ++packets;
    }
}
