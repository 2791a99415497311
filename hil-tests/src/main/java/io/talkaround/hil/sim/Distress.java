package io.talkaround.hil.sim;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.onnetwork.signalling.Content;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Checks {@link Invariant#EMERGENCY_SHOWN} across the gateways, hop by hop, so that a lost packet blames nobody. An alert may change its
 * name on the way, so it is known by its position.
 */
final class Distress {
    /** TFE2, and time for a call to be set up and for a re-INVITE to be tried again. */
    private static final long PATIENCE_NS = 10 * Agenda.SECOND;

    private record Lapse(Station station, String what) {}

    private final Run run;
    private final Server server;
    private final List<Station> stations;
    private Map<Lapse, Long> lapses = new HashMap<>();

    Distress(Run run, Server server, List<Station> stations) {
        this.run = run;
        this.server = server;
        this.stations = stations;
    }

    /** Called once a second. */
    void check() {
        Map<Lapse, Long> before = lapses;
        lapses = new HashMap<>();
        Map<String, Content> held = server.alerts();
        for (Station station : stations) {
            if (!station.reachesServer()) continue;
            lapsesOf(station, held).forEach(what -> {
                Lapse lapse = new Lapse(station, what);
                long sinceNs = before.getOrDefault(lapse, run.nowNs());
                lapses.put(lapse, sinceNs);
                if (run.nowNs() - sinceNs >= PATIENCE_NS)
                    run.report(Invariant.EMERGENCY_SHOWN, station, "since " + Agenda.seconds(sinceNs) + " s " + what);
            });
        }
    }

    private List<String> lapsesOf(Station station, Map<String, Content> held) {
        List<String> found = new ArrayList<>();
        List<Station> outside = stations.stream()
                .filter(each ->
                        each.side == Side.OUTSIDE && held.containsKey(each.id().toString()))
                .toList();
        if (station.side == Side.OUTSIDE) {
            for (String user : held.keySet()) {
                if (!user.equals(station.id().toString()) && !station.display.showsAlertOf(McpttId.of(user)))
                    found.add("it has not shown the server's alert of " + user);
            }
            if (server.isInEmergency() && !station.isInEmergency(Via.NETWORK))
                found.add("it has not shown the server's emergency");
        }
        if (!station.isActiveGateway()) return found;
        boolean inside = stations.stream()
                .anyMatch(each ->
                        each.side == Side.INSIDE && each.isAlerting() && station.display.hasHeardAlertOf(each.id()));
        if (inside && !held.containsKey(station.id().toString()))
            found.add("it has not passed an alert on to the server");
        for (Station user : outside) {
            if (!station.display.knowsOfDirectAlertFrom(user.number))
                found.add("it has not passed the alert of radio " + user.number + " on to the direct link");
        }
        if (station.isInEmergency(Via.DIRECT) != server.isInEmergency())
            found.add("it has had an emergency on "
                    + (station.isInEmergency(Via.DIRECT) ? "the direct link" : "the server") + " alone");
        return found;
    }

    /** On a clear link, every other radio shows an alert with the position of that one. */
    void checkAlertShown(Station user) {
        for (Station station : stations) {
            if (station != user && !station.showsAlertFrom(user.number))
                run.report(
                        Invariant.EMERGENCY_SHOWN,
                        station,
                        "it shows no alert with the position of radio " + user.number);
        }
    }

    void checkNoAlertShown() {
        for (Station station : stations) {
            if (station.showsAnAlert())
                run.report(Invariant.EMERGENCY_SHOWN, station, "it shows an alert that has been cancelled");
        }
    }

    /** On a clear link, every radio has the call type of the server. */
    void checkType(boolean emergency) {
        Station station = dissenter(emergency);
        if (station != null)
            run.report(
                    Invariant.EMERGENCY_SHOWN,
                    station,
                    emergency
                            ? "it does not show the emergency of the far side"
                            : "it shows an emergency that has ended");
    }

    @Nullable
    Station dissenter(boolean emergency) {
        for (Station station : stations) {
            if (station.side.hasServer() && station.isInEmergency(Via.NETWORK) != emergency) return station;
            if (station.side.hasDirectLink()
                    && station.listening.isInGroupCall()
                    && station.isInEmergency(Via.DIRECT) != emergency) return station;
        }
        return null;
    }
}
