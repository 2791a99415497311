package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.time.Timer;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The alerts that a gateway has raised in one group for users who have no coverage. Each names its user in originated-by.
 * TS 24.379 12.1.3.1 heeds that only in a cancellation, so a server may list them all as one alert of the gateway's.
 */
final class CarriedAlerts {
    private final Uplink uplink;
    private final Party party;
    private final BooleanSupplier inService;
    private final BooleanSupplier userAlerts;
    private final Timer again;
    private final Map<McpttId, UserInEmergency> standing = new LinkedHashMap<>();

    /** Of whom the server has yet to be told. The own ID stands for the end of the gateway's alert. */
    private final Set<McpttId> owed = new LinkedHashSet<>();

    private @Nullable McpttId unanswered;

    CarriedAlerts(Uplink uplink, Party party, BooleanSupplier inService, BooleanSupplier userAlerts) {
        this.uplink = uplink;
        this.party = party;
        this.inService = inService;
        this.userAlerts = userAlerts;
        again = uplink.timers.timer(TimerName.TFE2, this::send);
    }

    boolean isEmpty() {
        return standing.isEmpty();
    }

    void raise(UserInEmergency who) {
        // Those who have fallen silent stay, so the oldest makes room.
        if (standing.size() == Alerts.MAX_USERS)
            standing.remove(standing.keySet().iterator().next());
        standing.put(who.user(), who);
        owe(who.user());
    }

    void end(McpttId user) {
        owe(user);
        forget(user);
    }

    /** Somebody has cancelled that user's alert at the server. */
    void onCancelled(McpttId user) {
        if (user.equals(uplink.policy.id())) standing.clear();
        else forget(user);
    }

    private void forget(McpttId user) {
        if (standing.remove(user) == null) return;
        owe(
                standing.isEmpty()
                        ? uplink.policy.id()
                        : standing.keySet().iterator().next());
    }

    /** The server may have forgotten them, or have ended them with the user's own alert. */
    void repeat() {
        standing.keySet().forEach(this::owe);
    }

    /** A request has no answer if the server was lost meanwhile. */
    void onService() {
        if (unanswered != null) owe(unanswered);
        unanswered = null;
        repeat();
    }

    private void owe(McpttId user) {
        owed.add(user);
        // An end makes room, since an alert is raised only once.
        if (!uplink.tally.admits(owed.size() <= 2 * Alerts.MAX_USERS, Tally.Of.OVER_LIMIT))
            owed.stream()
                    .filter(each -> !standing.containsKey(each))
                    .findFirst()
                    .ifPresent(owed::remove);
        again.startFor(0);
    }

    /** One at a time, so that they reach the server in order. */
    private void send() {
        if (!standing.isEmpty() || userAlerts.getAsBoolean()) owed.remove(uplink.policy.id());
        if (unanswered != null || owed.isEmpty() || !inService.getAsBoolean()) return;
        McpttId user = owed.iterator().next();
        owed.remove(user);
        unanswered = user;
        uplink.send("MESSAGE", describe(user), reply -> onReply(user, reply));
    }

    private Content describe(McpttId user) {
        UserInEmergency who = standing.get(user);
        McpttInfo info = uplink.infoFor(party.id()).set(Parameter.ALERT, who != null);
        if (!user.equals(uplink.policy.id())) info.set(Parameter.ORIGINATED_BY, user);
        Content message = Uplink.requestToClients().with(info.toPart());
        return Position.ofUserLocation(who == null ? null : who.location())
                .map(LocationReport::ofEmergencyAt)
                .map(message::with)
                .orElse(message);
    }

    private void onReply(McpttId user, Reply reply) {
        unanswered = null;
        if (!reply.isSuccess() && standing.containsKey(user)) party.tellRefused(uplink, "the alert of " + user, reply);
        if (!reply.isSuccess() && GroupAlert.isWorthRepeating(reply)) {
            owed.add(user);
            again.start();
        } else {
            send();
        }
    }
}
