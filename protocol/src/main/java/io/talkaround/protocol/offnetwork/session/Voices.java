package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.media.speech.SpeechPath;
import io.talkaround.protocol.offnetwork.floor.FloorParticipant;
import io.talkaround.protocol.offnetwork.floor.FloorStateName;
import io.talkaround.protocol.time.LinkDelay;
import org.jspecify.annotations.Nullable;

/** The other voices in one call: whose speech is played, and whom the user is told of. */
final class Voices {
    private static final long NOBODY = -1;
    private static final long HEARD_WITHIN_NS = 1_000_000_000;

    /** In a private or broadcast call any voice is this user's. */
    @Nullable
    McpttId onlyOtherTalker;

    private final MediaSession call;
    private final MediaPlane plane;
    private final FloorParticipant floor;
    private final OtherVoices otherVoices = new OtherVoices();
    private final Stragglers stragglers = new Stragglers();
    private final Pace pace = new Pace();
    private boolean hadTalker;
    private long heardByNs;
    private long toldTalker = NOBODY;
    private boolean toldName;

    Voices(MediaSession call, MediaPlane plane, FloorParticipant floor) {
        this.call = call;
        this.plane = plane;
        this.floor = floor;
    }

    void onJoined() {
        hadTalker = false;
        heardByNs = plane.timers.nowNs() + HEARD_WITHIN_NS;
        toldTalker = NOBODY;
        otherVoices.onRestart();
    }

    boolean hadTalker() {
        return hadTalker;
    }

    /**
     * Whether that voice could be a broadcast's first, and is not known to be somebody else's. A broadcast is heard as
     * soon as it is joined. One that is not, or whose originator talks in the call beside it, has ended unheard.
     */
    boolean awaitsFirstTalker(long ssrc, @Nullable MediaSession beside) {
        if (beside != null && onlyOtherTalker != null && onlyOtherTalker.equals(beside.talker()))
            heardByNs = Long.MIN_VALUE;
        return !hadTalker
                && (beside == null || (!beside.isTalker(ssrc) && plane.timers.nowNs() < heardByNs))
                && (onlyOtherTalker == null || onlyOtherTalker.equals(nameOf(ssrc)))
                && floor.state() == FloorStateName.HAS_NO_PERMISSION;
    }

    void onFloorMessage(FloorMessage message) {
        otherVoices.onFloorMessage(message);
        boolean endsABurst = message.type() == FloorMessageType.RELEASE && message.sender() == toldTalker;
        stragglers.onFloorMessage(message, endsABurst, plane.timers.nowNs());
        if (!endsABurst) return;
        call.tell(Event.TALKER_RELEASED, message.user(), 0, null);
        toldTalker = NOBODY;
    }

    /** Speech that has overtaken its Floor Granted or Floor Taken was told without a name. */
    void nameTheTalker() {
        if (toldTalker != NOBODY && !toldName && nameOf(toldTalker) != null) tellTalker(toldTalker);
    }

    /** Plays the packet in hand, or returns false. */
    boolean play(RtpPacket packet, AmrFormat format, MediaPorts ports) {
        SpeechPath speech = plane.speech;
        boolean late = stragglers.include(packet, plane.timers.nowNs());
        boolean plays = late
                ? floor.state() == FloorStateName.SILENCE && stragglers.isUnheard(packet)
                : shouldRender(packet.ssrc(), ports);
        if (!plays) {
            speech.monitor.onUnheeded(call, packet, speech.frames);
            return false;
        }
        if (!late) {
            onTaken(packet.ssrc());
            floor.expectSpeechEvery(pace.intervalNs(packet.ssrc(), speech.frames, format));
        }
        plane.keptSpeech.playBefore(packet.ssrc(), ports, call, format, speech);
        stragglers.onPlayed(packet);
        speech.onSpeech(call, packet, speech.frames);
        if (late) call.stopRendering();
        return true;
    }

    private boolean shouldRender(long ssrc, MediaPorts ports) {
        long nowNs = plane.timers.nowNs();
        if (floor.onSpeech(ssrc)) {
            otherVoices.onTalkersSpeech(ssrc, nowNs);
            return true;
        }
        LinkDelay link = plane.timers.link();
        boolean talking = floor.state() == FloorStateName.HAS_PERMISSION;
        OtherVoices.Verdict verdict = otherVoices.onOtherSpeech(ssrc, talking, link, nowNs);
        if (verdict == OtherVoices.Verdict.TWO_TALKERS)
            call.tell(Event.TWO_TALKERS, nameOf(ssrc), talking ? 1 : 0, null);
        if (verdict == OtherVoices.Verdict.SUCCEEDS && floor.onTalkerReplaced(ssrc)) {
            otherVoices.onTalkersSpeech(ssrc, nowNs);
            otherVoices.onNewBurst();
        }
        if (verdict == OtherVoices.Verdict.DISCARD && link.isLossy() && !talking) ports.keep();
        return verdict == OtherVoices.Verdict.PLAY || verdict == OtherVoices.Verdict.SUCCEEDS;
    }

    @Nullable
    McpttId nameOf(long ssrc) {
        McpttId named = plane.talkers.of(ssrc);
        return named == null ? onlyOtherTalker : named;
    }

    int talkerPriority() {
        McpttId talker = nameOf(toldTalker);
        return talker == null ? 0 : Math.min(plane.talkers.priorityOf(toldTalker), call.highestPriorityOf(talker));
    }

    void onTaken(long ssrc) {
        hadTalker = true;
        if (ssrc != toldTalker) tellTalker(ssrc);
    }

    private void tellTalker(long ssrc) {
        call.tell(Event.FLOOR_TAKEN, nameOf(ssrc), 0, null);
        toldTalker = ssrc;
        toldName = nameOf(ssrc) != null;
    }

    void onOwnBurst() {
        otherVoices.onNewBurst();
        onNoTalker();
    }

    void onNoTalker() {
        toldTalker = NOBODY;
    }
}
