package io.talkaround.hil.sim;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks {@link Invariant#EMERGENCY_SHOWN} for one radio: what has reached it, against what its user has been told. */
final class Display {
    private static final long ALERT_LASTS_NS = TimerName.TFE1.defaultValue().toNanos();
    private static final long ALERT_REPEATS_NS =
            TimerName.TFE2.defaultValue().plusSeconds(1).toNanos();

    private final Run run;
    private final Station station;
    private final Emergencies emergencies;
    private final Map<McpttId, Long> alertsHeardNs = new LinkedHashMap<>();
    private final Set<McpttId> alertsShown = new HashSet<>();
    private MonpMessage.@Nullable TypeChange heard;
    private boolean inCall;
    private boolean showsEmergency;
    private long shownNs = -1;
    private long alertSentNs;

    /** By the radio whose position it had. */
    private final Map<Integer, Long> directAlertsNs = new HashMap<>();

    /** Shown when the server was lost, which tells nobody afterwards that they have ended. */
    private final Set<McpttId> doubtful = new HashSet<>();

    Display(Run run, Station station, Emergencies emergencies) {
        this.run = run;
        this.station = station;
        this.emergencies = emergencies;
    }

    void onPowerCut() {
        alertsHeardNs.clear();
        alertsShown.clear();
        doubtful.clear();
        heard = null;
        inCall = false;
        showsEmergency = false;
    }

    void onSent(MonpMessage message) {
        emergencies.onSent(message);
        if (message instanceof MonpMessage.Alert alert) {
            alertSentNs = run.nowNs();
            directAlertsNs.put(Fleet.radioAt(alert.location()), alertSentNs);
        } else if (message instanceof MonpMessage.Announcement) {
            onReceived(message);
        }
    }

    void onReceived(MonpMessage message) {
        if (message instanceof MonpMessage.Alert alert) {
            alertsHeardNs.put(alert.originator(), run.nowNs());
            directAlertsNs.put(Fleet.radioAt(alert.location()), run.nowNs());
        }
        if (message instanceof MonpMessage.AlertSignal signal && signal.kind() == MonpMessage.AlertSignal.Kind.CANCEL)
            alertsHeardNs.remove(signal.originator());
        if (!(message instanceof MonpMessage.Announcement call)) return;
        if (call.lastChange().type() == CallType.EMERGENCY) heard = call.lastChange();
        else if (!inCall) heard = null; // it is about to join another call, of which it knows no better
    }

    void onNotice(Notice notice) {
        boolean own = station.profile.user().id().equals(notice.user()) && !notice.isTwin();
        if (notice.event() == Event.ALERT && !own) alertsShown.add(notice.user());
        if (notice.event() == Event.ALERT_CANCELLED && !own) alertsShown.remove(notice.user());
        if (notice.event() == Event.ALERT || notice.event() == Event.ALERT_CANCELLED) doubtful.remove(notice.user());
        if (notice.event() == Event.ALERT_CANCELLED && notice.via() == Via.NETWORK) alertsHeardNs.remove(notice.user());
        if (notice.kind() != CallKind.GROUP || notice.via() != Via.DIRECT) return;
        if (showsEmergency || notice.event() == Event.EMERGENCY_IGNORED) shownNs = run.nowNs();
        switch (notice.event()) {
            case CALL_INCOMING, CALL_STARTED, CALL_TYPE -> {
                inCall = true;
                showsEmergency = notice.type() == CallType.EMERGENCY;
            }
            case CALL_ENDED -> {
                inCall = false;
                showsEmergency = false;
                heard = null;
            }
            default -> {}
        }
    }

    void onServerLost() {
        doubtful.addAll(alertsShown);
    }

    boolean mayHaveMissedTheEndOf(McpttId alerting) {
        return doubtful.contains(alerting);
    }

    boolean showsAlertOf(McpttId user) {
        return alertsShown.contains(user);
    }

    boolean hasHeardAlertOf(McpttId user) {
        return alertsHeardNs.containsKey(user);
    }

    /** Sent by this radio, or by another in its hearing. */
    boolean knowsOfDirectAlertFrom(int radio) {
        return run.nowNs() - directAlertsNs.getOrDefault(radio, Long.MIN_VALUE / 2) <= ALERT_REPEATS_NS;
    }

    MonpMessage.@Nullable TypeChange emergency() {
        return showsEmergency ? heard : null;
    }

    void check() {
        if (!station.isRunning()) return;
        alertsHeardNs.values().removeIf(heardNs -> run.nowNs() - heardNs >= ALERT_LASTS_NS);
        for (McpttId user : alertsHeardNs.keySet()) {
            if (!alertsShown.contains(user)) broken("it does not show the alert of " + user);
        }
        if (station.side.hasDirectLink() && station.isAlerting() && run.nowNs() - alertSentNs > ALERT_REPEATS_NS)
            broken("it has not sent its alert since " + Agenda.seconds(alertSentNs) + " s");
        Emergencies.Raised raised = heard == null ? null : emergencies.standing(heard);
        // A user who has left the call is told once.
        if (raised != null && !showsEmergency && (inCall || shownNs < raised.atNs()))
            broken("it does not show the emergency that began at " + Agenda.seconds(raised.atNs()) + " s");
    }

    private void broken(String what) {
        run.report(Invariant.EMERGENCY_SHOWN, station, what);
    }
}
