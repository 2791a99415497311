package io.talkaround.protocol.offnetwork.alert;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Alert;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.util.HashMap;
import java.util.Map;

/** The emergency alert state machine of one group, with its list of the users in an emergency (TS 24.379 12.2). */
public final class EmergencyAlert {
    private final Group group;
    private final User self;
    private final Air air;
    private final Timers timers;
    private final Alerts alerts;
    private final Timer tfe2;

    /** Each with its TFE1. */
    private final Map<McpttId, Timer> inEmergency = new HashMap<>();

    public EmergencyAlert(Group group, User self, Air air, Timers timers, Alerts alerts) {
        this.group = group;
        this.self = self;
        this.air = air;
        this.timers = timers;
        this.alerts = alerts;
        tfe2 = timers.timer(TimerName.TFE2, this::raise);
    }

    /** Whether the machine is in 'E2: emergency state'. */
    public boolean isRaised() {
        return tfe2.isRunning();
    }

    /** 12.2.3.1, 12.2.3.2. An acknowledgement does not stop the repeats: others may come into range. */
    public void raise() {
        send(new Alert(group.id(), self.id(), Octets.of(self.organization()), air.location()));
        tfe2.start();
    }

    /** 12.2.3.5. */
    public void cancel() {
        signal(AlertSignal.Kind.CANCEL, self.id());
        tfe2.stop();
    }

    /** In a gateway, for a user who is on the network. */
    public void sendFor(UserInEmergency who) {
        send(new Alert(group.id(), who.user(), Octets.of(who.organization()), who.location()));
    }

    public void cancelFor(McpttId user) {
        signal(AlertSignal.Kind.CANCEL, user);
    }

    /** One under the own ID is a twin's, and is shown like any other. */
    public void onAlert(Alert alert) {
        McpttId user = alert.originator();

        Timer tfe1 = inEmergency.get(user); // 12.2.3.4 for a listed user
        if (tfe1 == null && inEmergency.size() == Alerts.MAX_USERS) {
            air.drop(Tally.Of.OVER_LIMIT);
            return;
        }
        if (tfe1 == null) { // 12.2.3.3, and 12.2.3.7 when TFE1 expires
            tfe1 = timers.timer(TimerName.TFE1, () -> remove(user, Alerts.End.NO_LONGER_HEARD));
            inEmergency.put(user, tfe1);
            signal(AlertSignal.Kind.ACK, user);
        }
        tfe1.start();
        alerts.onHeard(
                Via.DIRECT,
                new UserInEmergency(user, group.name(), alert.organization().text(), alert.location()),
                Position.ofUserLocation(alert.location()).orElse(null));
    }

    public void onSignal(AlertSignal signal) {
        McpttId user = signal.originator();
        if (signal.kind() == AlertSignal.Kind.CANCEL && inEmergency.containsKey(user)) { // 12.2.3.6
            signal(AlertSignal.Kind.CANCEL_ACK, user);
            remove(user, Alerts.End.CANCELLED);
        } else if (air.heeds(signal.kind() == AlertSignal.Kind.ACK && user.equals(self.id()) && isRaised())) {
            alerts.onAcknowledged(Via.DIRECT, group, signal.sender());
        }
    }

    private void remove(McpttId user, Alerts.End end) {
        requireNonNull(inEmergency.remove(user)).stop();
        alerts.onEnded(Via.DIRECT, group, user, end);
    }

    private void signal(AlertSignal.Kind kind, McpttId originator) {
        send(new AlertSignal(group.id(), kind, originator, self.id()));
    }

    private void send(MonpMessage message) {
        air.send(message, group.media().address(), CallType.EMERGENCY);
    }

    public MachineStatus status() {
        String state = isRaised() ? "E2: emergency state" : "E1: not in emergency state";
        return MachineStatus.of("emergency alert", CallKind.GROUP, group.name(), state)
                .showing(tfe2);
    }
}
