package io.talkaround.protocol.alert;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.monp.MonpMessage;
import io.talkaround.protocol.monp.MonpMessage.Alert;
import io.talkaround.protocol.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The emergency alert state machine of one group, with its list of the users in an emergency (TS 24.379 12.2). */
public final class EmergencyAlert {
    /** Far more than a real incident; it bounds what a flood of forged alerts can cost. */
    public static final int MAX_USERS = 256;

    private record Listed(Alert last, Timer tfe1) {}

    private final Ue ue;
    private final Group group;
    private final Timer tfe2;
    private final Map<McpttId, Listed> inEmergency = new LinkedHashMap<>();

    public EmergencyAlert(Ue ue, Group group) {
        this.ue = ue;
        this.group = group;
        tfe2 = ue.timers().timer(TimerName.TFE2, this::sendAlert);
    }

    /** Whether the machine is in 'E2: emergency state'. */
    public boolean isRaised() {
        return tfe2.isRunning();
    }

    /** 12.2.3.1. */
    public void raise() throws Refusal {
        ue.require(Permission.ALERT);
        Ue.require(Permission.ALERT, group);
        sendAlert();
        tell(Event.ALERT, ue.id(), ue.profile().user().organization());
    }

    /** 12.2.3.2. An acknowledgement does not stop the repeats: others may come into range. */
    private void sendAlert() {
        Octets organization = Octets.of(ue.profile().user().organization());
        send(new Alert(group.id(), ue.id(), organization, ue.host().location().get()));
        tfe2.start();
    }

    /** 12.2.3.5. */
    public void cancel() throws Refusal {
        ue.require(Permission.ALERT_CANCEL);
        signal(AlertSignal.Kind.CANCEL, ue.id());
        tfe2.stop();
        tell(Event.ALERT_CANCELLED, ue.id(), "cancelled");
    }

    public void onAlert(Alert alert) {
        McpttId user = alert.originator();
        if (user.equals(ue.id())) return;
        Listed listed = inEmergency.get(user);
        if (listed == null && inEmergency.size() == MAX_USERS) {
            ue.tally().count(Tally.Of.OVER_LIMIT);
            return;
        }
        // 12.2.3.4 for a listed user; 12.2.3.7 when TFE1 expires
        Timer tfe1 = listed != null
                ? listed.tfe1()
                : ue.timers().timer(TimerName.TFE1, () -> remove(user, "no longer heard"));
        inEmergency.put(user, new Listed(alert, tfe1));
        tfe1.start();
        if (listed == null) { // 12.2.3.3
            signal(AlertSignal.Kind.ACK, user);
            tell(Event.ALERT, user, alert.organization().text());
        }
    }

    public void onSignal(AlertSignal signal) {
        McpttId user = signal.originator();
        if (signal.kind() == AlertSignal.Kind.CANCEL && inEmergency.containsKey(user)) { // 12.2.3.6
            signal(AlertSignal.Kind.CANCEL_ACK, user);
            remove(user, "cancelled");
        } else if (signal.kind() == AlertSignal.Kind.ACK && user.equals(ue.id()) && isRaised()) {
            tell(Event.ALERT_ACKNOWLEDGED, signal.sender(), null);
        }
    }

    /** The latest alert of each other user who is in an emergency, oldest emergency first. */
    public List<Alert> usersInEmergency() {
        return inEmergency.values().stream().map(Listed::last).toList();
    }

    private void remove(McpttId user, String why) {
        requireNonNull(inEmergency.remove(user)).tfe1().stop();
        tell(Event.ALERT_CANCELLED, user, why);
    }

    private void signal(AlertSignal.Kind kind, McpttId originator) {
        send(new AlertSignal(group.id(), kind, originator, ue.id()));
    }

    private void send(MonpMessage message) {
        ue.send(message, group.media().address(), CallType.EMERGENCY);
    }

    private void tell(Event event, McpttId user, @Nullable String text) {
        Listed listed = inEmergency.get(user);
        ue.tell(ue.notice(event, CallKind.GROUP, CallType.EMERGENCY, group.name())
                .details(user, 0, text)
                .at(
                        listed == null
                                ? null
                                : Position.ofUserLocation(listed.last().location())
                                        .orElse(null)));
    }

    public MachineStatus status() {
        String state = isRaised() ? "E2: emergency state" : "E1: not in emergency state";
        return MachineStatus.of("emergency alert", CallKind.GROUP, group.name(), state)
                .showing(tfe2);
    }
}
