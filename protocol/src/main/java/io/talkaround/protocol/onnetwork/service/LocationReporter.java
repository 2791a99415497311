package io.talkaround.protocol.onnetwork.service;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.Area;
import io.talkaround.protocol.onnetwork.body.LocationConfiguration;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.LocationTrigger;
import io.talkaround.protocol.onnetwork.body.LocationTrigger.Kind;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.BackOff;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the server where the radio is, when its configuration or a request asks (TS 24.379 13.3). */
public final class LocationReporter {
    /** Whatever the configuration says. It is also how often the position is looked at, which GNSS renews each second. */
    private static final long SHORTEST_INTERVAL_NS = 1_000_000_000;

    private static final Pattern SIP_URI =
            Pattern.compile("(?i)sips?:(?:[\\w.!~*'()%&=+$-]{1,255}@)?([a-z0-9.-]{1,253})(?::[0-9]{1,5})?");

    private final Uplink uplink;
    private final BooleanSupplier inService;
    private final BooleanSupplier inEmergency;
    private final Timer wake;
    private final BackOff afterRefusal;
    private final Throttle rate = new Throttle(10, Duration.ofSeconds(1));
    private final Queue<String> requests = new ArrayDeque<>();
    private final Set<String> fired = new LinkedHashSet<>();
    private final IdentityHashMap<Area, Boolean> wasInside = new IdentityHashMap<>();
    private LocationConfiguration configuration = LocationConfiguration.NONE;
    private String reportsTo;
    private boolean watches;
    private boolean loggedOn = true;
    private boolean unanswered;
    private int reports;

    /** Of the last report or configuration, from which periods and distances count. */
    private long sinceNs;

    private @Nullable Position since;
    private long heldUntilNs = Long.MIN_VALUE;

    public LocationReporter(Uplink uplink, BooleanSupplier inService, BooleanSupplier inEmergency) {
        this.uplink = uplink;
        this.inService = inService;
        this.inEmergency = inEmergency;
        reportsTo = uplink.network.psi();
        wake = uplink.timers.timer("location report", Duration.ZERO, this::review);
        afterRefusal = new BackOff(Duration.ofSeconds(4), Duration.ofMinutes(1), uplink.host.random());
    }

    /** 13.3.2, 13.3.3. What it causes is sent after the response. */
    public Reply onMessage(Content message) {
        Element root = LocationReport.rootOf(message).orElse(null);
        if (root == null) return uplink.malformedXml();
        if (!uplink.tally.admits(rate.admits(uplink.timers.nowNs()), Tally.Of.OVER_LIMIT)) return Reply.BUSY;
        Element given = root.child("Configuration")
                .filter(any -> uplink.network.consent().locationReports())
                .orElse(null);
        String request = root.child("Request")
                .map(found -> found.attribute("RequestId").orElse(""))
                .orElse(null);
        if ((request != null && request.length() > LocationTrigger.MAX_ID_LENGTH)
                || (given != null && !configure(given))) {
            uplink.tally.count(Tally.Of.OVER_LIMIT);
            return Reply.BAD_REQUEST;
        }
        if (given != null) reportsTo = senderOf(message);
        if (request != null) requests.add(request);
        if (uplink.tally.admits(given != null || request != null, Tally.Of.IGNORED_CALL_CONTROL)) wake.start();
        return Reply.OK;
    }

    /** 13.3.4.2, but only within the server's own domain, so that nobody can have the position sent elsewhere. */
    private String senderOf(Content message) {
        Matcher server = SIP_URI.matcher(uplink.network.psi());
        String domain = server.lookingAt() ? "." + server.group(1).toLowerCase(Locale.ROOT) : "@";
        return message.values("P-Asserted-Identity")
                .flatMap(value -> SIP_URI.matcher(value).results())
                .filter(uri -> ("." + uri.group(1).toLowerCase(Locale.ROOT)).endsWith(domain))
                .map(MatchResult::group)
                .findFirst()
                .orElse(uplink.network.psi());
    }

    private boolean configure(Element given) {
        LocationConfiguration next = configuration
                .after(given, () -> uplink.tally.count(Tally.Of.IGNORED_CALL_CONTROL))
                .orElse(null);
        if (next == null) return false;
        configuration = next;
        watches = next.needsWatching();
        wasInside.clear();
        resetTriggers();
        // The configuration comes after the log-on that it asks about.
        if (loggedOn) fire(Kind.LOG_ON);
        loggedOn = false;
        fire(Kind.CONFIGURED);
        return true;
    }

    public void onService() {
        if (!configuration.equals(LocationConfiguration.NONE)) wake.start();
    }

    /** The configuration is kept, since a server that has not noticed the loss sends no new one. */
    public void onLost() {
        wake.stop();
        requests.clear();
        unanswered = false;
        loggedOn = true;
    }

    /** The user has made an ordinary call. */
    public void onCall(CallKind kind) {
        fire(kind == CallKind.PRIVATE ? Kind.PRIVATE_CALL : Kind.GROUP_CALL);
        if (!fired.isEmpty()) wake.start();
    }

    private void fire(Kind kind) {
        for (LocationTrigger trigger : configuration.triggers(inEmergency.getAsBoolean())) {
            if (trigger.kind() == kind) fired.add(trigger.id());
        }
    }

    /** 13.3.4.1. It allocates nothing until a trigger fires. */
    private void review() {
        boolean emergency = inEmergency.getAsBoolean();
        while (!requests.isEmpty()) send(new LocationReport(emergency).answering(requests.remove()), emergency);
        if (!inService.getAsBoolean()) return;
        long nowNs = uplink.timers.nowNs();
        long nextNs = evaluate(configuration.triggers(emergency), nowNs);
        if (watches) nextNs = Math.min(nextNs, nowNs + SHORTEST_INTERVAL_NS);
        if (!fired.isEmpty() && !unanswered) {
            long intervalNs = TimeUnit.SECONDS.toNanos(
                    configuration.information(emergency).minimumSeconds());
            long allowedNs = Math.max(heldUntilNs, sinceNs + Math.max(SHORTEST_INTERVAL_NS, intervalNs));
            if (allowedNs <= nowNs) {
                send(new LocationReport(emergency), emergency);
                return;
            }
            nextNs = Math.min(nextNs, allowedNs);
        }
        if (nextNs != Timers.NEVER) wake.startUntil(nextNs);
    }

    /** Returns when the next period ends. */
    private long evaluate(List<LocationTrigger> triggers, long nowNs) {
        long nextNs = Timers.NEVER;
        Position place = uplink.position();
        for (int i = 0; i < triggers.size(); i++) {
            LocationTrigger trigger = triggers.get(i);
            if (trigger.kind() == Kind.PERIOD) {
                long dueNs = sinceNs + TimeUnit.SECONDS.toNanos(trigger.amount());
                if (dueNs <= nowNs) fired.add(trigger.id());
                else nextNs = Math.min(nextNs, dueNs);
            } else if (place != null && trigger.followsPosition()) {
                follow(trigger, place);
            }
        }
        return nextNs;
    }

    /** A first position counts as a journey, since the server has had none, but as no crossing of a border. */
    private void follow(LocationTrigger trigger, Position place) {
        Area area = trigger.area();
        if (area == null) {
            if (since == null || since.metresTo(place) >= trigger.amount()) fired.add(trigger.id());
            return;
        }
        boolean inside = area.contains(place);
        Boolean before = wasInside.put(area, inside);
        if (before == null || before == inside) return;
        if (inside == (trigger.kind() == Kind.ENTRY)) fired.add(trigger.id());
        fire(Kind.ANY_AREA);
    }

    /** 13.3.4.2. */
    private void send(LocationReport report, boolean emergency) {
        boolean tells = uplink.network.consent().locationReports()
                && configuration.information(emergency).coordinate();
        Part body = report.triggeredBy(fired)
                .at(
                        tells ? uplink.position() : null,
                        Position.timeOfUserLocation(uplink.host.location().get())
                                .orElse(null));
        resetTriggers();
        reports++;
        unanswered = true;
        uplink.signalling.send("MESSAGE", reportsTo, Uplink.requestToClients().with(body), this::onReply);
    }

    private void onReply(Reply reply) {
        unanswered = false;
        if (reply.isSuccess()) afterRefusal.reset();
        heldUntilNs = reply.isSuccess() ? Long.MIN_VALUE : uplink.timers.nowNs() + afterRefusal.nextNs();
        wake.start();
    }

    private void resetTriggers() {
        fired.clear();
        sinceNs = uplink.timers.nowNs();
        since = uplink.position();
    }

    /** Empty until the server has sent a configuration. */
    public Optional<MachineStatus> status() {
        if (configuration.equals(LocationConfiguration.NONE)) return Optional.empty();
        List<String> ids = configuration.triggers(inEmergency.getAsBoolean()).stream()
                .map(LocationTrigger::id)
                .toList();
        return Optional.of(MachineStatus.of(
                        "location reports",
                        CallKind.PRIVATE,
                        uplink.network.psi(),
                        ids.isEmpty() ? "on request" : "configured")
                .storing("triggers", ids.isEmpty() ? null : String.join(", ", ids))
                .storing("reports sent", reports));
    }
}
