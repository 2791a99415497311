package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.util.function.BooleanSupplier;

/** The user's own emergency alert in one group, and what the server says of the others' (TS 24.379 12.1.1). */
final class GroupAlert {
    /** MEA (annex G). */
    private enum State {
        NO_ALERT("MEA 1: no-alert"),
        CONFIRM_PENDING("MEA 2: emergency-alert-confirm-pending"),
        INITIATED("MEA 3: emergency-alert-initiated"),
        CANCEL_PENDING("MEA 4: emergency-alert-cancel-pending");

        private final String title;

        State(String title) {
            this.title = title;
        }
    }

    /** The warning that is a verdict on an alert, which would itself affiliate a member. */
    private static final int NOT_AFFILIATED = 120;

    final CarriedAlerts carried;
    private final Uplink uplink;
    private final Group group;
    private final Party party;
    private final Alerts alerts;
    private final BooleanSupplier inService;
    private final HeardAlerts others;
    private final Timer again;

    private State state = State.NO_ALERT;
    private int requests;

    /** Whether the server may know of the alert, and so has to hear of its end. */
    private boolean sent;

    GroupAlert(Uplink uplink, Group group, Party party, Alerts alerts, BooleanSupplier inService) {
        this.group = group;
        this.alerts = alerts;
        this.uplink = uplink;
        this.party = party;
        this.inService = inService;
        others = new HeardAlerts(uplink, alerts, group.name());
        carried = new CarriedAlerts(uplink, party, inService, this::isRaised);
        again = uplink.timers.timer(TimerName.TFE2, this::send);
    }

    boolean isRaised() {
        return state == State.CONFIRM_PENDING || state == State.INITIATED;
    }

    void raise() {
        state = State.CONFIRM_PENDING;
        send();
    }

    void cancel() {
        state = sent ? State.CANCEL_PENDING : State.NO_ALERT;
        send();
    }

    /** A server that was away may have forgotten the alert, or never heard of its end. */
    void onService() {

        if (state == State.INITIATED) state = State.CONFIRM_PENDING;
        send();
        carried.onService();
    }

    private void send() {
        again.stop();
        int request = ++requests;
        if (state == State.NO_ALERT || !inService.getAsBoolean()) return;
        sent = true;
        boolean cancels = !isRaised();
        Content message = Uplink.requestToClients()
                .with(uplink.infoFor(party.id())
                        .set(Parameter.ALERT, isRaised())
                        .toPart());
        uplink.send("MESSAGE", isRaised() ? uplink.located(message) : message, reply -> {
            if (request == requests) onReply(reply);
            else if (cancels && isRaised()) send(); // it may have reached the server after the new alert
        });
    }

    private void onReply(Reply reply) {
        boolean raising = isRaised();
        if (reply.isSuccess()) {
            state = raising ? State.INITIATED : State.NO_ALERT;
            sent = raising;
            if (!raising) carried.repeat();
            return;
        }
        party.tellRefused(uplink, raising ? "the alert" : "the end of the alert", reply);
        if (isWorthRepeating(reply)) {
            again.start();
        } else if (raising) {
            state = State.NO_ALERT;
            alerts.onOwnEnded(Via.NETWORK, group, Alerts.End.REFUSED);
        } else {
            state = State.INITIATED;
            alerts.onOwnStands(Via.NETWORK, group);
        }
    }

    static boolean isWorthRepeating(Reply refusal) {
        return refusal.status() == 408
                || refusal.status() == 480
                || refusal.status() / 100 == 5
                || (refusal.castsDoubt() && !refusal.hasWarning(NOT_AFFILIATED));
    }

    /** A MESSAGE or INVITE of the server's about this group (12.1.1.3). */
    void follow(McpttInfo info, Content message) {
        if (info.is(Parameter.ALERT_RECEIVED)) {
            if (isRaised()) alerts.onAcknowledged(Via.NETWORK, group, McpttId.of(uplink.network.psi()));
            return;
        }
        if (HeardAlerts.cancels(info)) HeardAlerts.userIn(info).ifPresent(carried::onCancelled);
        boolean own = HeardAlerts.userIn(info).map(uplink.policy.id()::equals).orElse(true);
        if (!own || state == State.NO_ALERT) {
            others.follow(info, message); // under the own ID, it is from the user's other radio
        } else if (isRaised() && info.id(Parameter.ORIGINATED_BY).isPresent() && HeardAlerts.cancels(info)) {
            state = State.NO_ALERT; // a dispatcher has dealt with it
            requests++;
            alerts.onOwnEnded(Via.NETWORK, group, Alerts.End.CANCELLED);
        }
    }

    MachineStatus status() {
        return MachineStatus.of("MEA", CallKind.GROUP, party.name(), state.title);
    }
}
