package io.talkaround.protocol.gateway;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.media.speech.Copies;
import io.talkaround.protocol.media.speech.Forwarder;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.time.Timers;
import org.jspecify.annotations.Nullable;

/** The talk burst on one side of the gateway: whose it is, and whether it is worth carrying. Its frames go to a forwarder. */
final class Burst {
    /** A talker who sends nothing for this long is gone, although T203 and T103 have yet to say so. */
    private static final long GONE_AFTER_NS = 2_000_000_000L;

    /** Longer than the 160 ms between the comfort noise frames of a talker who pauses. */
    private static final long VOICE_CHANGES_AFTER_NS = 200_000_000;

    private static final long STRAGGLERS_WITHIN_NS = 300_000_000;

    private enum Origin {
        /** No speech has come yet, or only a gateway's that this one has not heard before. */
        UNPROVEN,
        /** It comes straight from its talker. */
        ORIGINAL,
        /** The far side has had it, from another gateway or from its talker. */
        ECHO
    }

    private final Parts radio;
    private final Election election;
    private final Copies copies;
    private final Forwarder speech;

    private @Nullable Talkpath call;
    private @Nullable McpttId talker;
    private Origin origin = Origin.UNPROVEN;
    private boolean own;
    private boolean muted;
    private int priority;
    private int number;
    private long voice = -1;
    private boolean voiceMayChange;
    private long heardNs;

    /** When the talker's own copy last came by the far side first. What follows closely has only been lost on the way here. */
    private long copiedNs = Long.MIN_VALUE / 2;

    private long endedNs = Long.MIN_VALUE / 2;

    Burst(Parts radio, Election election, Copies copies, Forwarder speech) {
        this.radio = radio;
        this.election = election;
        this.copies = copies;
        this.speech = speech;
    }

    // ---- What its call says

    void onNews(Talkpath in, Event event, int detail) {
        switch (event) {
            case FLOOR_TAKEN -> onTaken(in, detail);
            case TALKER_RELEASED -> {
                voiceMayChange = true;
                if (in == call && !own && detail != Event.MULTI_TALKER && !in.isTaken()) end();
            }
            case FLOOR_IDLE, CALL_ENDED -> {
                if (in == call) end();
            }
            default -> {}
        }
    }

    private void onTaken(Talkpath in, int sharing) {
        if (in == call && sharing == Event.MULTI_TALKER && origin == Origin.ORIGINAL) voiceMayChange = false;
        if (call != null && (sharing == Event.MULTI_TALKER || givesWayTo(in))) return;
        if (in == call && !own && (talker == null || talker.equals(in.talker()))) {
            talker = in.talker();
            return;
        }
        voiceMayChange = true;
        // What another gateway has to say shows with its first frame.
        if (election.isGatewayInRange(in.talker())) end();
        else begin(in, false);
    }

    /** A broadcast goes before the group's call, unless that is urgent. */
    private boolean givesWayTo(Talkpath in) {
        return call != null && in != call && in.kind() == CallKind.GROUP && in.type() == CallType.BASIC;
    }

    void onSpeech(Talkpath in, RtpPacket packet, AmrFrames frames) {
        if (in.via() == Via.DIRECT && packet.isRelayed()) election.suspectRival();
        if (!admits(in, packet)) {
            if (!packet.isRelayed()) copies.remember(in, packet, frames);
            radio.tally().count(Tally.Of.UNRELAYED_FRAMES);
            return;
        }
        voiceMayChange &= packet.ssrc() == voice;
        voice = packet.ssrc();
        heardNs = radio.timers().nowNs();
        if (!packet.isRelayed() && copies.include(in, packet, frames)) copiedNs = heardNs;
        if (!packet.isRelayed()) origin = heardNs - copiedNs < STRAGGLERS_WITHIN_NS ? Origin.ECHO : Origin.ORIGINAL;
        else if (election.isGatewayInRange(talker) || copies.include(in, packet, frames)) origin = Origin.ECHO;
        if (origin != Origin.ECHO) copies.remember(in, packet, frames);
        if (radio.tally().admits(!muted && origin != Origin.ECHO, Tally.Of.UNRELAYED_FRAMES))
            speech.take(packet, frames);
    }

    /** The far side has one floor, so of several talkers the first goes on. */
    private boolean admits(Talkpath in, RtpPacket packet) {
        long nowNs = radio.timers().nowNs();
        if (call == null) {
            boolean straggler = packet.ssrc() == voice
                    && nowNs - endedNs < STRAGGLERS_WITHIN_NS
                    && !packet.startsTalkspurt()
                    && !in.isTaken();
            if (straggler) return speech.heldFrames() > 0;
        } else if (in == call && !own && (packet.ssrc() == voice || voiceMayChange)) {
            return true;
        } else if (nowNs - heardNs < VOICE_CHANGES_AFTER_NS) {
            return false;
        }
        begin(in, false);
        return true;
    }

    void onSpoken(Talkpath in, byte[] frame) {
        if (call != in || !own) begin(in, true);
        heardNs = radio.timers().nowNs();
        // In an emergency the user talks both ways without help.
        muted |= radio.speech().transmitter(in.via()).goesBothWays();
        copies.remember(in, frame);
        if (!muted) speech.take(frame);
    }

    private void begin(Talkpath in, boolean byOwnUser) {
        call = in;
        own = byOwnUser;
        talker = own ? radio.policy().id() : in.talker();
        priority = own ? radio.policy().profile().user().priority() : in.talkerPriority();
        origin = own ? Origin.ORIGINAL : Origin.UNPROVEN;
        muted = false;
        number++;
        copiedNs = Long.MIN_VALUE / 2;

        heardNs = radio.timers().nowNs();
    }

    void end() {
        if (call != null) endedNs = radio.timers().nowNs();
        call = null;
    }

    /** Ends a burst that is over without a word. Returns when to look again. */
    long expire() {
        if (call == null) return Timers.NEVER;
        boolean userHasFinished = own && radio.speech().transmitter(call.via()).onAir() != call;
        if (!userHasFinished && radio.timers().nowNs() - heardNs < GONE_AFTER_NS) return heardNs + GONE_AFTER_NS;
        end();
        return Timers.NEVER;
    }

    /** No more of this burst is carried. */
    void mute() {
        muted = true;
    }

    /** Tells the radio's own user, if the burst is theirs, that the floor is lost. */
    void revokeOwn() {
        Talkpath in = call;
        if (in == null || !own) return;
        mute();
        in.tell(Event.FLOOR_REVOKED, null, FloorCause.REVOKE_PRE_EMPTED, null);
        radio.speech().transmitter(in.via()).finishNow();
    }

    // ---- What there is to know

    /** Whether somebody talks whom the far side should hear. */
    boolean isLive() {
        return call != null && !muted && origin != Origin.ECHO;
    }

    boolean isIn(Talkpath in) {
        return call == in;
    }

    boolean isEcho() {
        return call != null && origin == Origin.ECHO;
    }

    boolean isOriginal() {
        return isLive() && origin == Origin.ORIGINAL;
    }

    boolean isOwn() {
        return isLive() && own;
    }

    boolean isBroadcast() {
        return isLive() && call != null && call.kind() == CallKind.BROADCAST;
    }

    boolean isBy(@Nullable McpttId user) {
        return call != null && user != null && user.equals(talker);
    }

    /** Whether it is the last burst, be it over or not, of that user's. */
    boolean wasBy(@Nullable McpttId user) {
        return user != null && user.equals(talker);
    }

    boolean hasTalkerOf(Burst other) {
        return other.call != null && isBy(other.talker);
    }

    int priority() {
        return priority;
    }

    /** Each burst has the next. */
    int number() {
        return number;
    }
}
