package io.talkaround.firmware.cot;

import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.CotSettings;
import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.Neighbour;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.offnetwork.presence.Standing;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells a map where the users are, and who is in an emergency. On the core thread. It keeps only whose turn it is, and
 * sends what is true when the turn comes.
 */
public final class CotFeed {
    /** So that a large team does not go out in one burst, in the way of speech. */
    private static final int USERS_AT_ONCE = 20;

    private static final Duration PAUSE = Duration.ofMillis(200);
    /** UDP may lose one. */
    private static final int CANCELLATIONS = 3;

    private static final int MAX_WAITING = 1024;

    private final CotSettings settings;
    private final McpttId self;
    private final View view;
    private final Timers timers;
    private final Supplier<Standing> own;
    private final LongSupplier utcSeconds;
    private final Consumer<Octets> out;
    private final CotEvents events;
    private final Timer round;
    private final Timer batch;
    private final Set<McpttId> urgent = new LinkedHashSet<>(), waiting = new LinkedHashSet<>();

    /** How many more times each is to be sent. */
    private final Map<McpttId, Integer> cancellations = new HashMap<>();

    private long dropped;

    public CotFeed(
            Codeplug codeplug,
            CotSettings settings,
            View view,
            Timers timers,
            Supplier<Standing> own,
            LongSupplier utcSeconds,
            Consumer<Octets> out) {
        this.settings = settings;
        this.view = view;
        this.timers = timers;
        this.own = own;
        this.utcSeconds = utcSeconds;
        this.out = out;
        self = codeplug.profile().user().id();
        events = new CotEvents(codeplug.labels(), settings.every().toSeconds());
        round = timers.timer("map", settings.every(), this::onRound);
        batch = timers.timer("map batch", PAUSE, this::sendBatch);
        round.startFor(0);
    }

    public long dropped() {
        return dropped;
    }

    /** An alert and its end do not wait for the next round. */
    public void onNotice(Notice notice) {
        McpttId user = notice.user();
        boolean news = notice.event() == Event.ALERT || Alerts.End.CANCELLED.isToldBy(notice);
        if (!news || user == null || !(settings.others() || user.equals(self))) return;
        if (!enlist(urgent, user)) return;
        if (notice.event() != Event.ALERT && cancellations.size() < MAX_WAITING) cancellations.put(user, CANCELLATIONS);
        if (!batch.isRunning()) batch.startFor(0);
    }

    private void onRound() {
        round.start();
        enlist(waiting, self);
        cancellations.keySet().forEach(user -> enlist(waiting, user));
        if (settings.others()) {
            view.usersInEmergency().forEach(each -> enlist(waiting, each.user()));
            view.inRange().forEach(each -> enlist(waiting, each.user()));
        }
        if (!batch.isRunning()) sendBatch();
    }

    private boolean enlist(Set<McpttId> turns, McpttId user) {
        boolean fits = turns.size() < MAX_WAITING || turns.contains(user);
        if (fits) turns.add(user);
        else dropped++;
        return fits;
    }

    private void sendBatch() {
        if (urgent.isEmpty() && waiting.isEmpty()) return;
        for (int i = 0; i < USERS_AT_ONCE && !(urgent.isEmpty() && waiting.isEmpty()); i++) {
            McpttId user = (urgent.isEmpty() ? waiting : urgent).iterator().next();
            urgent.remove(user);
            waiting.remove(user);
            send(user);
        }
        batch.start();
    }

    private void send(McpttId user) {
        UserInEmergency emergency = emergencyOf(user);
        boolean alerting =
                emergency != null || (user.equals(self) && !view.ownAlerts().isEmpty());
        Standing standing = user.equals(self) ? own.get() : standingOf(user, emergency);
        long now = utcSeconds.getAsLong();
        if (standing.position() != null) out.accept(events.position(user, standing, now));
        Integer left = cancellations.remove(user);
        if (alerting) {
            out.accept(events.alert(user, standing, now));
        } else if (left != null) {
            out.accept(events.cancellation(user, now));
            if (left > 1) cancellations.put(user, left - 1);
        }
    }

    private @Nullable UserInEmergency emergencyOf(McpttId user) {
        for (UserInEmergency each : view.usersInEmergency()) {
            if (each.user().equals(user) && settings.others()) return each;
        }
        return null;
    }

    /** An alert is repeated more often than a report, so its position is the later one. */
    private Standing standingOf(McpttId user, @Nullable UserInEmergency emergency) {
        Standing reported = Standing.UNKNOWN;
        for (Neighbour each : view.inRange()) {
            if (!each.user().equals(user)) continue;
            long ageSeconds = (timers.nowNs() - each.positionNs()) / 1_000_000_000;
            reported = new Standing(each.battery(), each.position(), ageSeconds, each.distress());
        }
        Octets location = emergency == null ? null : emergency.location();
        Position alerted = Position.ofUserLocation(location).orElse(null);
        if (alerted == null) return reported;
        long ageSeconds = Position.timeOfUserLocation(location)
                .map(at -> utcSeconds.getAsLong() - at.getEpochSecond())
                .orElse(0L);
        return new Standing(reported.battery(), alerted, ageSeconds, reported.distress());
    }
}
