package io.talkaround.protocol.privatecall;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.monp.MonpMessage;
import io.talkaround.protocol.monp.MonpMessage.PrivateAccept;
import io.talkaround.protocol.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.rtp.AmrFormat;
import io.talkaround.protocol.sdp.KeyManagement;
import io.talkaround.protocol.sdp.SessionDescription;
import io.talkaround.protocol.session.FloorRules;
import io.talkaround.protocol.session.MediaSession;
import io.talkaround.protocol.session.Ue;
import java.net.InetAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What both machines of a private call store of it, and the messages that they build from that. */
final class Dialogue {
    static final int NO_CALL = -1;

    private final Ue ue;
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

    Dialogue(Ue ue, MediaSession session, McpttId peer, InetAddress peerAddress) {
        this.ue = ue;
        this.session = session;
        this.peer = peer;
        this.peerAddress = peerAddress;
        own = configured();
    }

    static MediaAddress ownPorts(Ue ue) {
        PrivateCalls settings = ue.profile().privateCalls();
        return new MediaAddress(ue.host().link().address(), settings.speechPort(), settings.floorPort());
    }

    private SessionDescription configured() {
        return new SessionDescription(
                ownPorts(ue),
                AmrFormat.of(ue.profile().speech()),
                ue.profile().privateCalls().queueing(),
                ue.profile().privateCalls().srtp());
    }

    void beginAsCaller() {
        int former = callId;
        while (callId == former) callId = ue.newCallId(); // the peer may still be ignoring the former one
        ownUserIsCaller = true;
        own = configured();
    }

    /** RFC 3264 6.1: the answer keeps the offer's format. False if no session can be had with that offer. */
    boolean openFromOffer(Octets sdpOffer) {
        Optional<SessionDescription> offer = ue.readSdp(sdpOffer, CallKind.PRIVATE);
        if (offer.isEmpty()) return false;
        boolean queueing = offer.get().queueing() && ue.profile().privateCalls().queueing();
        own = new SessionDescription(
                ownPorts(ue), offer.get().format(), queueing, offer.get().srtp());
        return open(offer.get());
    }

    boolean openFromAnswer(Octets sdpAnswer) {
        return ue.readSdp(sdpAnswer, CallKind.PRIVATE).map(this::open).orElse(false);
    }

    private boolean open(SessionDescription peers) {
        return session.open(
                own, peers, FloorRules.ofPrivateCall(ue.profile(), peer, own.queueing() && peers.queueing()));
    }

    void sendSetupRequest(boolean manual) {
        CallType type = session.type();
        Octets location = type == CallType.EMERGENCY ? ue.host().location().get() : null;
        send(new SetupRequest(
                callId, caller(), callee(), manual, type, KeyManagement.add(ownSdp(), keyMessage), location));
    }

    void sendAccept() {
        send(new PrivateAccept(callId, caller(), callee(), ownSdp()));
    }

    void sendReject(SetupRequest request, PrivateReject.Reason reason) {
        reject(ue, request, reason, peerAddress);
    }

    static void reject(Ue ue, SetupRequest request, PrivateReject.Reason reason, InetAddress to) {
        PrivateReject.Reason told =
                ue.profile().privateCalls().hideFailureCause() ? PrivateReject.Reason.FAILED : reason;
        ue.send(new PrivateReject(request.callId(), request.caller(), request.callee(), told), to, request.type());
    }

    void send(PrivateSignal.Kind kind) {
        send(new PrivateSignal(callId, caller(), callee(), kind));
    }

    /** The priority falls only with the acknowledgement (11.2.3.4.6.3). */
    void sendCancel() {
        ue.send(
                new PrivateSignal(callId, caller(), callee(), PrivateSignal.Kind.CANCEL),
                peerAddress,
                CallType.EMERGENCY);
    }

    private void send(MonpMessage message) {
        ue.send(message, peerAddress, session.type());
    }

    private Octets ownSdp() {
        return own.write(own.media().address(), callId);
    }

    McpttId caller() {
        return ownUserIsCaller ? ue.id() : peer;
    }

    McpttId callee() {
        return ownUserIsCaller ? peer : ue.id();
    }
}
