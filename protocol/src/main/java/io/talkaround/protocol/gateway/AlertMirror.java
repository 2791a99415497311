package io.talkaround.protocol.gateway;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Passes one group's emergency alerts to the side that has not heard of them, and their ends after them. */
final class AlertMirror {
    private static final long SECOND = 1_000_000_000;
    private static final Duration LOOK_EVERY = Duration.ofMillis(250);

    /** A radio that has both sides sends its alert, and its end, both ways by itself. */
    private static final long GRACE_NS = SECOND / 2;

    /** Each report may sound the dispatcher's alarm again. */
    private static final long MOVES_EVERY_NS = 30 * SECOND;

    /** A dispatcher's cancellation does not reach a direct radio. If that goes on alerting, it may be a new alert. */
    private static final long DISMISSED_FOR_NS = 60 * SECOND;

    /** About 20 m. */
    private static final double MOVE_DEGREES = 0.0002;

    /** Directly the end of an alert is not acknowledged by all. */
    private static final int END_REPEATS = 4;

    private static final long LONG_AGO = Long.MIN_VALUE / 2;

    private static final class Entry {
        UserInEmergency who;

        @Nullable
        Position place, carriedPlace;
        boolean atServer, ofNeighbour, carriedOut, carriedIn, endedInside;
        int endsOwed;
        long notBeforeNs;
        long heardInsideNs = LONG_AGO, sentInsideNs = LONG_AGO;

        Entry(UserInEmergency who, long notBeforeNs) {
            this.who = who;
            this.notBeforeNs = notBeforeNs;
        }
    }

    private final Parts radio;
    private final Talkgroup inside, outside;
    private final Election election;
    private final long repeatNs;
    private final Timer look;
    private final Map<McpttId, Entry> entries = new LinkedHashMap<>();

    AlertMirror(Parts radio, Talkgroup inside, Talkgroup outside, Election election) {
        this.radio = radio;
        this.inside = inside;
        this.outside = outside;
        this.election = election;
        repeatNs = radio.policy().profile().timing().of(TimerName.TFE2).toNanos();
        look = radio.timers().timer("gateway alerts", LOOK_EVERY, this::look);
    }

    private long nowNs() {
        return radio.timers().nowNs();
    }

    // ---- What is heard

    void onHeard(Via via, UserInEmergency who, @Nullable Position place) {
        if (who.user().equals(radio.policy().id())) return;
        Entry entry = entries.get(who.user());
        if (entry == null || entry.endedInside || (entry.endsOwed > 0 && via == Via.NETWORK)) {
            if (!radio.tally().admits(entries.size() < 2 * Alerts.MAX_USERS, Tally.Of.OVER_LIMIT)) return;
            entry = new Entry(who, nowNs() + GRACE_NS);
            entries.put(who.user(), entry);
        }
        if (via == Via.DIRECT) {
            entry.heardInsideNs = nowNs();
        } else {
            if (!entry.atServer) entry.notBeforeNs = Math.min(entry.notBeforeNs, nowNs() + GRACE_NS);
            entry.atServer = true;
            entry.ofNeighbour = election.isGatewayInRange(who.user());
        }
        if (who.location() != null && (via == Via.NETWORK || !entry.atServer)) {
            entry.who = who;
            entry.place = place;
        }
        look.startIfStopped();
    }

    void onEnded(Via via, McpttId user, Alerts.End end) {
        Entry entry = entries.get(user);
        if (via == Via.NETWORK && user.equals(radio.policy().id())) {
            entries.values().stream().filter(each -> each.carriedOut).toList().forEach(this::onEndedAtServer);
        } else if (entry != null && via == Via.NETWORK) {
            onEndedAtServer(entry);
        } else if (entry != null && end == Alerts.End.CANCELLED) {
            entry.endedInside = true;
            entry.notBeforeNs = nowNs() + (entry.carriedOut ? 0 : GRACE_NS);
        } else if (entry != null && !entry.atServer) {
            // It stays at the server: a radio that has fallen silent is no better off.
            entries.remove(user);
        }
    }

    private void onEndedAtServer(Entry entry) {
        if (entry.carriedIn && !isHeardInside(entry)) entry.endsOwed = END_REPEATS;
        entry.atServer = entry.carriedOut = entry.carriedIn = false;
        if (entry.endedInside) entries.remove(entry.who.user());
        entry.notBeforeNs = nowNs() + DISMISSED_FOR_NS;
    }

    /** The server's alerts may end unheard now, and nobody inside could cancel them. */
    void onOutage() {
        if (!entries.isEmpty()) entries.values().removeIf(entry -> entry.atServer && !entry.carriedOut);
    }

    // ---- What is passed on

    private void look() {
        entries.values().removeIf(this::isDoneAfterTurn);
        if (!entries.isEmpty()) look.start();
    }

    private boolean isDoneAfterTurn(Entry entry) {
        McpttId user = entry.who.user();
        if (entry.endsOwed > 0) {
            inside.endAlertOf(user);
            return --entry.endsOwed == 0;
        }
        if (entry.endedInside) {
            if (nowNs() < entry.notBeforeNs) return false;
            if (election.isActive() || entry.carriedOut) outside.endAlertOf(user);
            return true;
        }
        if (entry.atServer) carryIn(entry);
        else carryOut(entry);
        return !entry.atServer && !entry.carriedOut && !isHeardInside(entry);
    }

    /** An alert from a gateway in range stands for those of the radios inside, or is heard directly. */
    private void carryIn(Entry entry) {
        if (!election.isActive() || nowNs() < entry.notBeforeNs || entry.ofNeighbour) return;
        if (isHeardInside(entry) || nowNs() - entry.sentInsideNs < repeatNs) return;
        entry.sentInsideNs = nowNs();
        entry.carriedIn = true;
        inside.carryAlert(entry.who);
    }

    private void carryOut(Entry entry) {
        if (!election.isActive() || !isHeardInside(entry)) return;
        boolean firstFix = entry.carriedOut && entry.carriedPlace == null && entry.place != null;
        if (!firstFix && (nowNs() < entry.notBeforeNs || (entry.carriedOut && !hasMoved(entry)))) return;
        entry.carriedOut = true;
        entry.carriedPlace = entry.place;
        entry.notBeforeNs = nowNs() + MOVES_EVERY_NS;
        outside.carryAlert(entry.who);
    }

    /** One repeat may be lost. */
    private boolean isHeardInside(Entry entry) {
        return nowNs() - entry.heardInsideNs < 2 * repeatNs + SECOND;
    }

    private static boolean hasMoved(Entry entry) {
        Position now = entry.place, then = entry.carriedPlace;
        return now != null
                && then != null
                && Math.hypot(now.latitude() - then.latitude(), now.longitude() - then.longitude()) > MOVE_DEGREES;
    }
}
