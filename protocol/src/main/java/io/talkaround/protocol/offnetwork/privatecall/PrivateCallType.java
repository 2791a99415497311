package io.talkaround.protocol.offnetwork.privatecall;

import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.session.MediaSession;
import io.talkaround.protocol.time.Counter;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import org.jspecify.annotations.Nullable;

/** The call type control state machine of a private call (TS 24.379 11.2.3). */
final class PrivateCallType {
    private final Policy policy;
    private final Dialogue dialogue;
    private final MediaSession session;
    private final Runnable onPeerLost;
    private final Timer tfp1, tfp6, tfp8;
    private final Counter cfp1, cfp6;
    private boolean inProgress;

    PrivateCallType(Dialogue dialogue, MediaSession session, Policy policy, Timers timers, Runnable onPeerLost) {
        this.policy = policy;
        this.dialogue = dialogue;
        this.session = session;
        this.onPeerLost = onPeerLost;
        tfp1 = timers.timer(TimerName.TFP1, this::onTfp1Expired);
        tfp6 = timers.timer(TimerName.TFP6, this::onTfp6Expired);
        tfp8 = timers.timer(TimerName.TFP8, () -> change(CallType.BASIC, null)); // 11.2.3.4.6A
        cfp1 = timers.counter(CounterName.CFP1);
        cfp6 = timers.counter(CounterName.CFP6);
    }

    private boolean isEmergency() {
        return session.type() == CallType.EMERGENCY;
    }

    /** 11.2.3.4.4. */
    void enter() {
        inProgress = true;
        if (isEmergency()) tfp8.start();
    }

    /** 11.2.3.4.7. */
    void release() {
        inProgress = false;
        stopTimers();
    }

    /** 11.2.3.4.5.1. */
    void upgrade() throws Refusal {
        if (isEmergency()) return;
        policy.require(Permission.PRIVATE_EMERGENCY);
        dialogue.ownUserIsCaller = true;
        change(CallType.EMERGENCY, policy.id());
        session.upgrade(() -> {
            if (!isEmergency()) return; // taken back while the floor was asked for
            cfp1.resetToOne();
            requestUpgrade();
        });
    }

    private void onTfp1Expired() {
        if (cfp1.isSpentDespiteLoss()) { // 11.2.3.4.5.5
            if (dialogue.isUnanswered(tfp1, cfp1)) onPeerLost.run();
        } else { // 11.2.3.4.5.2
            cfp1.increment();
            requestUpgrade();
        }
    }

    private void requestUpgrade() {
        dialogue.ownUserIsCaller = true;
        dialogue.sendSetupRequest(false);
        tfp1.start();
    }

    /** 11.2.3.4.5.3. */
    void onAccept(PrivateAccept accept) {
        if (!dialogue.heeds(tfp1.isRunning())) return;
        dialogue.openFromAnswer(accept.sdpAnswer()); // with an unusable answer the session stays as it is
        tfp1.stop();
        tfp8.start();
    }

    /** 11.2.3.4.5.4. */
    void onReject() {
        if (dialogue.heeds(tfp1.isRunning())) change(CallType.BASIC, dialogue.peer);
    }

    /** 11.2.3.4.5.6. A repeat is answered again, and leaves TFP8 alone. */
    void onUpgradeRequest(SetupRequest request) {
        if (!dialogue.openFromOffer(request.sdpOffer())) {
            dialogue.sendReject(request, PrivateReject.Reason.MEDIA_FAILURE);
            return;
        }
        dialogue.ownUserIsCaller = false;
        if (!isEmergency()) {
            change(CallType.EMERGENCY, dialogue.peer);
            tfp8.start();
        }
        dialogue.sendAccept();
    }

    /** 11.2.3.4.6.1. */
    void downgrade() throws Refusal {
        if (!inProgress || !isEmergency()) throw new Refusal("The private call is not an emergency call.");
        if (!dialogue.ownUserIsCaller) policy.require(Permission.PRIVATE_EMERGENCY_CANCEL);
        dialogue.sendCancel();
        change(CallType.BASIC, policy.id());
        cfp6.resetToOne();
        tfp6.start();
    }

    private void onTfp6Expired() {
        if (cfp6.isSpentDespiteLoss()) { // 11.2.3.4.6.4
            if (dialogue.isUnanswered(tfp6, cfp6)) onPeerLost.run();
        } else { // 11.2.3.4.6.2
            dialogue.sendCancel();
            cfp6.increment();
            tfp6.start();
        }
    }

    /** 11.2.3.4.6.3. */
    void onCancelAck() {
        tfp6.stop();
    }

    /** 11.2.3.4.6.5. A repeat is acknowledged again. */
    void onCancel() {
        dialogue.send(PrivateSignal.Kind.CANCEL_ACK);
        if (isEmergency()) change(CallType.BASIC, dialogue.peer);
    }

    private void change(CallType type, @Nullable McpttId by) {
        stopTimers();
        session.setType(type);
        session.tell(Event.CALL_TYPE, by, 0, null);
    }

    private void stopTimers() {
        tfp1.stop();
        tfp6.stop();
        tfp8.stop();
    }

    /** Outside a call, the type is shown only while call control {@code keeps} one. */
    MachineStatus status(boolean keeps) {
        String inCall = isEmergency() ? "Q2: in-progress emergency private call" : "Q1: in-progress private call";
        return MachineStatus.of(
                        "call type",
                        CallKind.PRIVATE,
                        session.with(),
                        inProgress ? inCall : "Q0: waiting for the call to be established")
                .storing("call type", keeps ? session.type() : null)
                .showing(tfp1, tfp6, tfp8)
                .showing(cfp1, cfp6);
    }
}
