package io.talkaround.protocol.offnetwork.privatecall;

import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.sdp.KeyManagement;
import io.talkaround.protocol.media.sdp.SessionDescription;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.FloorRules;
import io.talkaround.protocol.offnetwork.session.MediaSession;
import io.talkaround.protocol.time.Counter;
import io.talkaround.protocol.time.LinkDelay;
import io.talkaround.protocol.time.Timer;
import java.net.InetAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What both machines of a private call store of it, and the messages that they build from that. */
final class Dialogue {
    static final int NO_CALL = -1;

    private final Air air;
    private final Policy policy;
    private final LinkDelay delay;
    private final MediaSession session;
    final McpttId peer;
    InetAddress peerAddress;
    int callId = NO_CALL;
    boolean ownUserIsCaller;

    /** The I_MESSAGE of a call that this radio is making, until it is answered. */
    @Nullable
    Octets keyMessage;

    /** What this radio has offered or answered. */
    private SessionDescription own;

    /** The peer's last offer in this call, whose streams every later description keeps. */
    private @Nullable Octets peersOffer;

    private @Nullable Octets described;
    private int describedCallId = NO_CALL;
    private long version;

    Dialogue(Air air, Policy policy, LinkDelay delay, MediaSession session, McpttId peer, InetAddress peerAddress) {
        this.air = air;
        this.policy = policy;
        this.delay = delay;
        this.session = session;
        this.peer = peer;
        this.peerAddress = peerAddress;
        own = configured();
    }

    static MediaAddress ownPorts(Air air, Policy policy) {
        PrivateCalls settings = policy.profile().privateCalls();
        return new MediaAddress(air.link().address(), settings.speechPort(), settings.floorPort());
    }

    private SessionDescription configured() {
        return new SessionDescription(
                ownPorts(air, policy),
                AmrFormat.of(policy.profile().speech()),
                policy.profile().privateCalls().queueing(),
                policy.profile().privateCalls().srtp());
    }

    /** Whether the peer was told of an address that the radio no longer has. */
    boolean hasMoved() {
        return !own.media().address().equals(air.link().address());
    }

    void beginAsCaller() {
        int former = callId;
        while (callId == former) callId = air.newCallId(); // the peer may still be ignoring the former one
        ownUserIsCaller = true;
        own = configured();
        peersOffer = null;
    }

    /** RFC 3264 6.1: the answer keeps the offer's format. False if no session can be had with that offer. */
    boolean openFromOffer(Octets sdpOffer) {
        Optional<SessionDescription> offer = air.readSdp(sdpOffer, CallKind.PRIVATE, own.format());
        if (offer.isEmpty()) return false;
        boolean queueing =
                offer.get().queueing() && policy.profile().privateCalls().queueing();
        own = new SessionDescription(
                ownPorts(air, policy),
                offer.get().format(),
                queueing,
                offer.get().srtp(),
                offer.get().direction().mirrored());
        peersOffer = sdpOffer;
        return open(offer.get());
    }

    boolean openFromAnswer(Octets sdpAnswer) {
        return air.readSdp(sdpAnswer, CallKind.PRIVATE, own.format())
                .map(this::open)
                .orElse(false);
    }

    private boolean open(SessionDescription peers) {
        return session.open(
                own, peers, FloorRules.ofPrivateCall(policy.profile(), peer, own.queueing() && peers.queueing()));
    }

    void sendSetupRequest(boolean manual) {
        own = new SessionDescription(own.media(), own.format(), own.queueing(), own.srtp()); // an offer holds nothing
        CallType type = session.type();
        Octets location = type == CallType.EMERGENCY ? air.location() : null;
        send(new SetupRequest(
                callId, caller(), callee(), manual, type, KeyManagement.add(ownSdp(), keyMessage), location));
        delay.onAsked();
    }

    void sendAccept() {
        send(new PrivateAccept(callId, caller(), callee(), ownSdp()));
        delay.onAsked();
    }

    /** Once the repeats are spent: false if the timer now runs for an answer that a slow link may still hold. */
    boolean isUnanswered(Timer repeat, Counter limit) {
        return !air.link().mayBeSlow() || !limit.awaitLateAnswer(repeat);
    }

    boolean heeds(boolean hasProcedure) {
        return air.heeds(hasProcedure);
    }

    void sendReject(SetupRequest request, PrivateReject.Reason reason) {
        reject(air, policy, request, reason, peerAddress);
    }

    static void reject(Air air, Policy policy, SetupRequest request, PrivateReject.Reason reason, InetAddress to) {
        PrivateReject.Reason told =
                policy.profile().privateCalls().hideFailureCause() ? PrivateReject.Reason.FAILED : reason;
        air.send(new PrivateReject(request.callId(), request.caller(), request.callee(), told), to, request.type());
    }

    void send(PrivateSignal.Kind kind) {
        send(new PrivateSignal(callId, caller(), callee(), kind));
    }

    /** The priority falls only with the acknowledgement (11.2.3.4.6.3). */
    void sendCancel() {
        air.send(
                new PrivateSignal(callId, caller(), callee(), PrivateSignal.Kind.CANCEL),
                peerAddress,
                CallType.EMERGENCY);
    }

    private void send(MonpMessage message) {
        air.send(message, peerAddress, session.type());
    }

    /** RFC 3264 8: the version goes up with each change. */
    private Octets ownSdp() {
        if (describedCallId != callId) version = 0;
        describedCallId = callId;
        Octets text = own.write(own.media().address(), callId, version, peersOffer);
        if (!text.equals(described)) text = own.write(own.media().address(), callId, ++version, peersOffer);
        described = text;
        return text;
    }

    McpttId caller() {
        return ownUserIsCaller ? policy.id() : peer;
    }

    McpttId callee() {
        return ownUserIsCaller ? peer : policy.id();
    }
}
