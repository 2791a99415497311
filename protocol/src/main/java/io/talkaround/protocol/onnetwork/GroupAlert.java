package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.alert.EmergencyAlert;
import io.talkaround.protocol.body.LocationReport;
import io.talkaround.protocol.body.McpttInfo;
import io.talkaround.protocol.body.McpttInfo.Parameter;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Reply;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The user's own emergency alert in one group, and the other users who are in an emergency there (TS 24.379 12.1.1). */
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

    private final Uplink uplink;
    private final Ue ue;
    private final Party party;
    private final BooleanSupplier inService;
    private final Timer again;
    private final Map<McpttId, UserInEmergency> others = new LinkedHashMap<>();

    /** Listed before a loss of service, in which their alert may have ended: the next one is news. */
    private final Set<McpttId> doubtful = new HashSet<>();

    private State state = State.NO_ALERT;
    private int requests;

    GroupAlert(Uplink uplink, Party party, BooleanSupplier inService) {
        this.uplink = uplink;
        this.party = party;
        this.inService = inService;
        ue = uplink.ue;
        again = ue.timers().timer(TimerName.TFE2, this::send);
    }

    boolean isRaised() {
        return state == State.CONFIRM_PENDING || state == State.INITIATED;
    }

    void raise() {
        state = State.CONFIRM_PENDING;
        send();
        tellRaised();
    }

    void cancel() {
        state = State.CANCEL_PENDING;
        send();
        tell(Event.ALERT_CANCELLED, ue.id(), "cancelled", null);
    }

    /** A server that was away may have forgotten the alert, or never heard of its end. */
    void onService() {
        doubtful.addAll(others.keySet());
        if (state == State.INITIATED) state = State.CONFIRM_PENDING;
        send();
    }

    private void send() {
        again.stop();
        int request = ++requests;
        if (state == State.NO_ALERT || !inService.getAsBoolean()) return;
        Content message = Uplink.requestToClients()
                .with(uplink.infoFor(party.id())
                        .set(Parameter.ALERT, isRaised())
                        .toPart());
        Optional<Position> place =
                Position.ofUserLocation(ue.host().location().get()).filter(known -> isRaised());
        uplink.send(
                "MESSAGE",
                place.map(LocationReport::ofEmergencyAt).map(message::with).orElse(message),
                reply -> {
                    if (request == requests) onReply(reply);
                });
    }

    private void onReply(Reply reply) {
        boolean raising = isRaised();
        if (reply.isSuccess()) {
            state = raising ? State.INITIATED : State.NO_ALERT;
            return;
        }
        uplink.refused(party, raising ? "the alert" : "the end of the alert", reply);
        if (reply.status() == 408 || reply.status() == 480 || reply.status() / 100 == 5) {
            again.start();
        } else if (raising) {
            state = State.NO_ALERT;
            tell(Event.ALERT_CANCELLED, ue.id(), "refused", null);
        } else {
            state = State.INITIATED;
            tellRaised();
        }
    }

    /** A MESSAGE or INVITE of the server's about this group (12.1.1.3). */
    void follow(McpttInfo info, Content message) {
        if (info.is(Parameter.ALERT_RECEIVED)) {
            if (isRaised()) tell(Event.ALERT_ACKNOWLEDGED, McpttId.of(uplink.network.psi()), null, null);
            return;
        }
        McpttId user = info.id(Parameter.ORIGINATED_BY)
                .or(() -> info.id(Parameter.CALLING_USER))
                .orElse(null);
        if (user == null || info.flag(Parameter.ALERT).isEmpty()) return;
        if (info.is(Parameter.ALERT)) {
            if (!user.equals(ue.id()))
                list(
                        user,
                        info.text(Parameter.ORGANIZATION).orElse(""),
                        LocationReport.of(message).orElse(null));
        } else if (info.is(Parameter.EMERGENCY)) {
            return; // an emergency call without an alert ends none
        } else if (user.equals(ue.id())
                && isRaised()
                && info.id(Parameter.ORIGINATED_BY).isPresent()) {
            state = State.NO_ALERT; // a dispatcher has dealt with it
            requests++;
            tell(Event.ALERT_CANCELLED, user, "cancelled", null);
        } else if (forget(user)) {
            tell(Event.ALERT_CANCELLED, user, "cancelled", null);
        }
    }

    private void list(McpttId user, String organization, @Nullable Position place) {
        UserInEmergency before = others.get(user);
        if (before == null && others.size() == EmergencyAlert.MAX_USERS) {
            ue.tally().count(Tally.Of.OVER_LIMIT);
            return;
        }
        boolean news = doubtful.remove(user) || before == null;
        if (!news && place == null) return;
        Octets location = place == null ? null : place.toUserLocation(Instant.ofEpochSecond(ue.utcSeconds()));
        others.put(user, new UserInEmergency(user, party.name(), organization, location));
        if (news) tell(Event.ALERT, user, organization, place);
    }

    boolean forget(McpttId user) {
        doubtful.remove(user);
        return others.remove(user) != null;
    }

    Collection<UserInEmergency> usersInEmergency() {
        return others.values();
    }

    private void tellRaised() {
        tell(Event.ALERT, ue.id(), ue.profile().user().organization(), null);
    }

    private void tell(Event event, McpttId user, @Nullable String text, @Nullable Position place) {
        ue.tell(ue.notice(event, CallKind.GROUP, CallType.EMERGENCY, party.name())
                .details(user, 0, text)
                .at(place));
    }

    MachineStatus status() {
        return MachineStatus.of("MEA", CallKind.GROUP, party.name(), state.title);
    }
}
