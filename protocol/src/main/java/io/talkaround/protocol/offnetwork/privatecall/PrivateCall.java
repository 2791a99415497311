package io.talkaround.protocol.offnetwork.privatecall;

import static io.talkaround.protocol.offnetwork.privatecall.PrivateCallState.P0;
import static io.talkaround.protocol.offnetwork.privatecall.PrivateCallState.P1;
import static io.talkaround.protocol.offnetwork.privatecall.PrivateCallState.P2;
import static io.talkaround.protocol.offnetwork.privatecall.PrivateCallState.P3;
import static io.talkaround.protocol.offnetwork.privatecall.PrivateCallState.P4;
import static io.talkaround.protocol.offnetwork.privatecall.PrivateCallState.P5;
import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToPeer;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.MediaSession;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.security.srtp.Security;
import io.talkaround.protocol.time.Counter;
import io.talkaround.protocol.time.LinkDelay;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The private call control state machine for one peer (TS 24.379 11.2.2). A message for which the state has no
 * procedure is discarded (11.2.2.4.6.1), and so is one of another call.
 */
public final class PrivateCall implements Call {
    /** The retransmissions of a request are over sooner than a small radio has opened its key. */
    private static final Duration KEYED_REQUEST_EVERY = Duration.ofMillis(500);

    private static final int MORE_KEYED_REQUESTS = 10;

    private final Air air;
    private final Policy policy;
    private final Security security;
    private final LinkDelay delay;
    private final MediaSession session;
    private final Dialogue dialogue;
    private final PrivateCallType callType;
    private final Timer tfp1, tfp2, tfp3, tfp4, tfp5, tfp7, tfp9;
    private final Counter cfp1, cfp3, cfp4;
    private PrivateCallState state = P0;
    private boolean manual;
    private boolean peerRings;
    private int keyedRequestsLeft;
    private int unreleasedCallId = Dialogue.NO_CALL;

    /** The request that the user has yet to answer. */
    private @Nullable SetupRequest ringing;

    PrivateCall(
            McpttId peer,
            InetAddress peerAddress,
            MediaSession session,
            Air air,
            Policy policy,
            Security security,
            Timers timers) {
        this.session = session;
        this.air = air;
        this.policy = policy;
        this.security = security;
        delay = timers.link();
        session.setOnlyOtherTalker(peer);
        session.whenSpeechComesBeforeTheFloorStarts(this::onAcceptAck); // 11.2.2.4.3.4, 11.2.2.4.4.5
        dialogue = new Dialogue(air, policy, delay, session, peer, peerAddress);
        callType = new PrivateCallType(dialogue, session, policy, timers, () -> end("no response")); // 11.2.2.4.5.8

        tfp1 = timers.timer(TimerName.TFP1, this::onTfp1Expired);
        tfp2 = timers.timer(TimerName.TFP2, () -> refuse(PrivateReject.Reason.FAILED, "not answered")); // 11.2.2.4.4.2
        tfp3 = timers.timer(TimerName.TFP3, this::onTfp3Expired);
        tfp4 = timers.timer(TimerName.TFP4, this::onTfp4Expired);
        tfp5 = timers.timer(TimerName.TFP5, () -> end("maximum duration")); // 11.2.2.4.5.6
        tfp7 = timers.timer(TimerName.TFP7, this::onTfp7Expired);
        tfp9 = timers.timer(TimerName.TFP9, () -> end("not answered")); // 11.2.2.4.2.6
        cfp1 = timers.counter(CounterName.CFP1);
        cfp3 = timers.counter(CounterName.CFP3);
        cfp4 = timers.counter(CounterName.CFP4);
    }

    @Override
    public Phase phase() {
        if (!isActive()) return Phase.OVER;
        return awaitsUser() ? Phase.INCOMING : state == P4 ? Phase.ESTABLISHED : Phase.CONNECTING;
    }

    @Override
    public MediaSession path() {
        return session;
    }

    private boolean awaitsUser() {
        return ringing != null;
    }

    /** Whether the user is in the call, calling or being called. */
    boolean isActive() {
        return state == P2 || state == P4 || state == P5;
    }

    boolean isIdle() {
        return state == P0;
    }

    boolean isCall(int callId) {
        return dialogue.callId == callId;
    }

    /** 11.2.2.4.2.1, 11.2.3.4.2. */
    void initiate(InetAddress peerAddress, CallType type) {
        stopTimers();
        dialogue.peerAddress = peerAddress;
        dialogue.beginAsCaller();
        manual = policy.profile().privateCalls().manualCommencement();
        peerRings = false;
        session.setType(type);
        session.beginSetUp();
        state = P2;
        if (!policy.profile().privateCalls().srtp()) {
            session.protectWith(Protection.NONE);
            request();
            return;
        }
        session.protectWith(security.keyless());
        int callId = dialogue.callId;
        security.offerPck(dialogue.peer, Outcome.of(offer -> onKeyMade(callId, offer), why -> onNoKey(callId, why)));
    }

    private void onKeyMade(int callId, Security.Offer offer) {
        if (state != P2 || !isCall(callId)) {
            security.release(offer.protection());
            return;
        }
        session.protectWith(offer.protection());
        dialogue.keyMessage = offer.keyMessage();
        keyedRequestsLeft = MORE_KEYED_REQUESTS;
        request();
    }

    private void onNoKey(int callId, String why) {
        if (state != P2 || !isCall(callId)) return;
        session.tell(Event.FAULT, null, 0, "The private call cannot be protected. " + why);
        end("security failure");
    }

    private void request() {
        dialogue.sendSetupRequest(manual);
        cfp1.resetToOne();
        tfp1.start();
    }

    private void onTfp1Expired() {
        if (!cfp1.isSpentDespiteLoss()) { // 11.2.2.4.2.2
            dialogue.sendSetupRequest(manual);
            cfp1.increment();
            tfp1.start();
        } else if (dialogue.keyMessage != null && !peerRings && keyedRequestsLeft-- > 0) {
            dialogue.sendSetupRequest(manual);
            tfp1.startFor(KEYED_REQUEST_EVERY.toNanos());
        } else if (manual || peerRings) { // 11.2.2.4.2.5
            tfp9.start();
        } else if (dialogue.isUnanswered(tfp1, cfp1)) { // 11.2.2.4.2.4
            end("no response");
        }
    }

    /** 11.2.2.4.4.3, and the end of 11.2.2.4.3.2. */
    @Override
    public void accept() {
        if (ringing == null) return;
        if (!dialogue.openFromOffer(ringing.sdpOffer())) {
            refuse(PrivateReject.Reason.MEDIA_FAILURE, "media failure");
            return;
        }
        ringing = null;
        session.beginSetUp();
        dialogue.sendAccept();
        tfp2.stop();
        cfp4.resetToOne();
        tfp4.start();
    }

    private void onTfp4Expired() {
        if (cfp4.isSpentDespiteLoss()) { // 11.2.2.4.3.5, 11.2.2.4.4.6
            if (dialogue.isUnanswered(tfp4, cfp4)) end("no response");
        } else { // 11.2.2.4.3.3, 11.2.2.4.4.4
            dialogue.sendAccept();
            cfp4.increment();
            tfp4.start();
        }
    }

    @Override
    public void hangUp() {
        if (awaitsUser()) { // 11.2.2.4.4.7
            refuse(PrivateReject.Reason.REJECT, "rejected");
        } else if (isActive()) { // 11.2.2.4.2.9, 11.2.2.4.5.1
            leave("hung up");
        }
    }

    /** A peer that is left in the old call would discard the request for the next. */
    void onLinkUp() {
        if (isActive()) {
            if (!awaitsUser() && dialogue.hasMoved()) leave("media failure");
        } else if (unreleasedCallId != Dialogue.NO_CALL) {
            dialogue.callId = unreleasedCallId;
            leave("hung up");
        }
    }

    private void leave(String why) {
        dialogue.send(PrivateSignal.Kind.RELEASE);
        stop(why);
        cfp3.resetToOne();
        tfp3.start();
        state = P3;
    }

    private void onTfp3Expired() {
        if (cfp3.isSpentDespiteLoss()) { // 11.2.2.4.5.3
            end("no response");
            unreleasedCallId = dialogue.callId;
        } else { // 11.2.2.4.5.2
            dialogue.send(PrivateSignal.Kind.RELEASE);
            cfp3.increment();
            tfp3.start();
        }
    }

    public void upgrade() throws Refusal {
        if (state != P4) throw new Refusal("The private call is not established yet.");
        callType.upgrade();
        session.press();
    }

    public void downgrade() throws Refusal {
        callType.downgrade();
    }

    /** A request for a new call, while the user has no other. */
    void onNewCall(SetupRequest request, InetAddress from, Protection protection) {
        stopTimers();
        session.protectWith(protection);
        dialogue.peerAddress = from;
        dialogue.callId = request.callId();
        dialogue.ownUserIsCaller = false;
        session.setType(request.type()); // 11.2.3.4.3
        if (air.readSdp(request.sdpOffer(), CallKind.PRIVATE).isEmpty()) { // 11.2.2.4.3.1
            security.release(protection);
            dialogue.sendReject(request, PrivateReject.Reason.MEDIA_FAILURE);
            tfp7.start();
            state = P1;
            return;
        }
        manual = request.manual() || policy.asksBefore(CallKind.PRIVATE);
        ringing = request;
        state = P5;
        session.tell(Event.CALL_INCOMING, dialogue.peer, manual ? 1 : 0, null);
        if (manual) { // 11.2.2.4.4.1
            dialogue.send(PrivateSignal.Kind.RINGING);
            tfp2.start();
        } else { // 11.2.2.4.3.2
            accept();
        }
    }

    /** A message with the stored call identifier. */
    void onMessage(ToPeer message) {
        if (message instanceof SetupRequest request) {
            if (tfp4.isRunning()) cfp4.onMissed();
            boolean upgrade =
                    request.type() == CallType.EMERGENCY && request.caller().equals(dialogue.peer);
            if (air.heeds(state == P4 && upgrade)) callType.onUpgradeRequest(request);
        } else if (message instanceof PrivateAccept accept) {
            onAccept(accept);
        } else if (message instanceof PrivateReject reject) {
            if (state == P2) end(inWords(reject.reason())); // 11.2.2.4.2.7
            else if (air.heeds(state == P4)) callType.onReject();
        } else if (message instanceof PrivateSignal signal) {
            onSignal(signal.kind());
        }
    }

    private void onSignal(PrivateSignal.Kind kind) {
        switch (kind) {
            case RINGING -> onRinging();
            case ACCEPT_ACK -> {
                delay.onAnswered(tfp4, cfp4);
                if (air.heeds(tfp4.isRunning())) onAcceptAck();
            }
            case RELEASE -> onRelease();
            case RELEASE_ACK -> {
                if (air.heeds(state == P3)) end("hung up"); // 11.2.2.4.5.5
            }
            case CANCEL -> {
                if (air.heeds(state == P4)) callType.onCancel();
            }
            case CANCEL_ACK -> callType.onCancelAck();
        }
    }

    /** 11.2.2.4.2.3. A peer that asks its user even about an automatic call is given the time of a manual one. */
    private void onRinging() {
        if (!air.heeds(state == P2 && !peerRings)) return;
        peerRings = true;
        session.onRinging();
        session.tell(Event.CALL_RINGING, dialogue.peer, 0, null);
    }

    private void onAccept(PrivateAccept accept) {
        boolean takesTime = manual || peerRings || session.protection().isOn();
        if (!takesTime) delay.onAnswered(tfp1, cfp1);
        if (state == P4) { // the answer to an upgrade, or a repeat because our ACK was lost
            callType.onAccept(accept);
            dialogue.send(PrivateSignal.Kind.ACCEPT_ACK);
        } else if (state == P2 && dialogue.openFromAnswer(accept.sdpAnswer())) { // 11.2.2.4.2.8
            dialogue.send(PrivateSignal.Kind.ACCEPT_ACK);
            enterCall();
            session.startFloorAsOriginator();
        } else if (air.heeds(state == P2)) {
            leave("media failure");
        }
    }

    /** 11.2.2.4.3.4, 11.2.2.4.4.5. */
    private void onAcceptAck() {
        if (!tfp4.isRunning()) return;
        enterCall();
        session.startFloorAsTerminator();
    }

    /** 11.2.2.4.5.4, 11.2.2.4.4.8. A call being answered automatically has no procedure for it, and ends by CFP4. */
    private void onRelease() {
        session.hearOut();
        boolean endsTheCall = state == P4 || (state == P5 && manual);
        if (air.heeds(endsTheCall || state == P1)) dialogue.send(PrivateSignal.Kind.RELEASE_ACK);
        if (endsTheCall) end("released");
    }

    private void enterCall() {
        dialogue.keyMessage = null;
        stopTimers();
        tfp5.start();
        callType.enter();
        state = P4;
        session.tell(Event.CALL_STARTED, dialogue.caller(), 0, null);
    }

    private void refuse(PrivateReject.Reason reason, String why) {
        dialogue.sendReject(requireNonNull(ringing), reason);
        end(why);
    }

    private void end(String why) {
        stop(why);
        tfp7.start();
        state = P1;
    }

    private void stop(String why) {
        stopTimers();
        ringing = null;
        unreleasedCallId = Dialogue.NO_CALL;
        callType.release();
        session.close();
        security.release(session.protection());
        dialogue.keyMessage = null;
        if (isActive()) session.tell(Event.CALL_ENDED, null, 0, why);
    }

    /** 11.2.2.4.5.7. */
    private void onTfp7Expired() {
        dialogue.callId = Dialogue.NO_CALL;
        state = P0;
    }

    private void stopTimers() {
        for (Timer timer : timers()) timer.stop();
    }

    private Timer[] timers() {
        return new Timer[] {tfp1, tfp2, tfp3, tfp4, tfp5, tfp7, tfp9};
    }

    private static String inWords(PrivateReject.Reason reason) {
        return switch (reason) {
            case REJECT -> "rejected";
            case MEDIA_FAILURE -> "media failure";
            case BUSY -> "busy";
            case E2E_SECURITY_CONTEXT_FAILURE -> "security failure";
            case FAILED -> "failed";
        };
    }

    List<MachineStatus> status() {
        MachineStatus status = MachineStatus.of("call control", CallKind.PRIVATE, session.with(), state)
                .showing(timers())
                .showing(cfp1, cfp3, cfp4);
        if (state != P0) {
            status.storing("call identifier", dialogue.callId)
                    .storing("caller", dialogue.caller())
                    .storing("callee", dialogue.callee());
        }
        return List.of(status, callType.status(isActive()), session.floorStatus());
    }
}
