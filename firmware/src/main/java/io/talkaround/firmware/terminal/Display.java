package io.talkaround.firmware.terminal;

import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.codeplug.Labels;
import io.talkaround.firmware.terminal.Situation.Emergency;
import io.talkaround.firmware.terminal.Situation.Member;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.Mode;
import io.talkaround.protocol.client.Neighbour;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.media.speech.Talkpath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the screen knows. The core copies into it what is shown of the radio's view, and other threads put that in words. */
final class Display {
    private static final String IS_TALKING = " is talking";

    private record UrgentCall(CallType type, CallKind kind, String with) {}

    /** An alert's user and group, or a call. The own alert has no user. */
    private record Cause(@Nullable McpttId user, Object in) {}

    private final Labels labels;
    private final Map<Cause, Long> sinceNs = new LinkedHashMap<>();
    private List<UrgentCall> urgentCalls = List.of();
    private @Nullable List<Neighbour> inRange;
    private String group;
    private @Nullable Mode mode;
    private boolean pttDown;
    private List<String> ownAlerts = List.of();
    private List<UserInEmergency> inEmergency = List.of();
    private @Nullable Talkpath call;
    private Call.Phase phase = Call.Phase.OVER;
    private CallType type = CallType.BASIC;
    private Talkpath.Access access = Talkpath.Access.NONE;
    private boolean taken;
    private boolean isProtected;
    private @Nullable McpttId talker;
    private int place;

    Display(Labels labels, String group) {
        this.labels = labels;
        this.group = group;
    }

    /** Returns whether anything has changed. It allocates only for news during an emergency. */
    synchronized boolean follow(View view, boolean news) {
        List<Neighbour> neighbours = view.hasPresence() ? view.inRange() : null;
        boolean moved = !Objects.equals(inRange, neighbours);
        inRange = neighbours;
        boolean emergencies = followEmergencies(view, news);
        return followCall(view) || moved || emergencies;
    }

    private boolean followEmergencies(View view, boolean news) {
        List<UrgentCall> urgent = !view.hasEmergency() ? List.of() : news ? urgentCallsOf(view) : urgentCalls;
        if (ownAlerts.equals(view.ownAlerts())
                && inEmergency.equals(view.usersInEmergency())
                && urgentCalls.equals(urgent)) return false;
        ownAlerts = view.ownAlerts();
        inEmergency = view.usersInEmergency();
        urgentCalls = urgent;
        Set<Cause> causes = new LinkedHashSet<>();
        ownAlerts.forEach(own -> causes.add(new Cause(null, own)));
        inEmergency.forEach(other -> causes.add(new Cause(other.user(), other.group())));
        urgentCalls.forEach(each -> causes.add(new Cause(null, each)));
        sinceNs.keySet().retainAll(causes);
        causes.forEach(cause -> sinceNs.putIfAbsent(cause, System.nanoTime()));
        return true;
    }

    private static List<UrgentCall> urgentCallsOf(View view) {
        return view.calls().stream()
                .map(Call::path)
                .filter(path -> path.type() != CallType.BASIC)
                .map(path -> new UrgentCall(path.type(), path.kind(), path.with()))
                .toList();
    }

    private boolean followCall(View view) {
        Call foremost = view.foremost();
        Talkpath path = foremost == null ? null : foremost.path();
        boolean same = group.equals(view.selectedGroup()) && mode == view.mode() && call == path;
        group = view.selectedGroup();
        mode = view.mode();
        pttDown = view.isPttDown();
        call = path;
        if (foremost == null || path == null) return !same;
        same &= phase == foremost.phase()
                && type == path.type()
                && access == path.access()
                && taken == path.isTaken()
                && isProtected == path.isProtected()
                && Objects.equals(talker, path.talker())
                && place == path.queuePosition();
        phase = foremost.phase();
        type = path.type();
        access = path.access();
        taken = path.isTaken();
        isProtected = path.isProtected();
        talker = path.talker();
        place = path.queuePosition();
        return !same;
    }

    synchronized String group() {
        return group;
    }

    synchronized boolean isAlerting() {
        return !ownAlerts.isEmpty();
    }

    synchronized boolean isPttDown() {
        return pttDown;
    }

    /** The core waits only while the lists are taken, and not while they are put in words. */
    Situation situation(@Nullable Position here) {
        Map<Cause, Long> causes;
        List<UserInEmergency> alerts;
        List<Neighbour> neighbours;
        McpttId talking;
        String selected, service, foremost, floor, protection;
        synchronized (this) {
            causes = new LinkedHashMap<>(sinceNs);
            alerts = inEmergency;
            neighbours = inRange;
            talking = call != null && taken ? talker : null;
            selected = group;
            service = mode == null ? "starting" : Setting.wordFor(mode);
            foremost = call == null ? "no call" : describe(call);
            floor = call == null ? "" : floor();
            protection = call == null ? "" : Wording.protection(isProtected);
        }
        return new Situation(
                shown(labels.ofGroup(selected)),
                service,
                shown(foremost),
                talking != null && floor.equals(IS_TALKING) ? shown(labels.ofUser(talking)) : "",
                floor,
                protection,
                emergencies(causes, alerts, neighbours == null ? List.of() : neighbours, here),
                neighbours == null
                        ? null
                        : neighbours.stream().map(each -> member(each, talking)).toList(),
                here);
    }

    private List<Emergency> emergencies(
            Map<Cause, Long> causes,
            List<UserInEmergency> alerts,
            List<Neighbour> neighbours,
            @Nullable Position here) {
        Map<McpttId, Neighbour> reports = new HashMap<>();
        Map<McpttId, Position> places = new HashMap<>();
        for (Neighbour each : neighbours) {
            reports.put(each.user(), each);
            if (each.position() != null) places.put(each.user(), each.position());
        }
        for (UserInEmergency alert : alerts)
            Position.ofUserLocation(alert.location()).ifPresent(place -> places.put(alert.user(), place));
        List<Emergency> emergencies = new ArrayList<>();
        causes.forEach((cause, since) -> {
            long seconds = secondsSince(since);
            McpttId user = cause.user();
            if (cause.in() instanceof UrgentCall urgent) {
                emergencies.add(new Emergency(
                        urgent.type() == CallType.EMERGENCY ? "EMERGENCY CALL" : "PERIL CALL",
                        shown(party(urgent.kind(), urgent.with())),
                        "",
                        seconds,
                        urgent.kind() == CallKind.PRIVATE ? placeOf(urgent.with(), places) : null));
            } else {
                String in = shown(labels.ofGroup(cause.in().toString()));
                emergencies.add(
                        user == null
                                ? new Emergency("ALERT", "YOUR OWN", in, seconds, here)
                                : new Emergency(
                                        what(reports.get(user)),
                                        shown(labels.ofUser(user)),
                                        in,
                                        seconds,
                                        places.get(user)));
            }
        });
        return emergencies;
    }

    private static @Nullable Position placeOf(String peer, Map<McpttId, Position> places) {
        return places.entrySet().stream()
                .filter(place -> place.getKey().toString().equals(peer))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    private static String what(@Nullable Neighbour report) {
        AlertCause cause = report == null ? null : report.distress();
        return cause == null || cause == AlertCause.USER
                ? "ALERT"
                : "ALERT " + cause.name().replace('_', ' ');
    }

    private Member member(Neighbour neighbour, @Nullable McpttId talking) {
        Charge.Level level = neighbour.battery().level();
        return new Member(
                shown(labels.ofUser(neighbour.user())),
                neighbour.user().equals(talking),
                level == Charge.Level.UNKNOWN ? "" : level == Charge.Level.GOOD ? "good" : level.name(),
                secondsSince(neighbour.heardNs()),
                neighbour.position());
    }

    private static long secondsSince(long timeNs) {
        return Math.max(0, System.nanoTime() - timeNs) / 1_000_000_000;
    }

    /** A label may hold joiners, which a terminal can do without. */
    static String shown(String text) {
        return Printable.of(text.replace("\u200C", "").replace("\u200D", ""));
    }

    private String party(CallKind kind, String with) {
        return kind == CallKind.PRIVATE ? labels.ofUser(with) : labels.ofGroup(with);
    }

    private String describe(Talkpath path) {
        String words =
                Wording.call(Setting.wordFor(type), Setting.wordFor(path.kind()), party(path.kind(), path.with()));
        if (mode == Mode.NETWORK && path.via() == Via.DIRECT) words += " (direct)";
        return phase == Call.Phase.ESTABLISHED ? words : Setting.wordFor(phase) + " " + words;
    }

    private String floor() {
        return switch (access) {
            case GRANTED -> "YOU ARE TALKING";
            case OFFERED -> "YOUR TURN: press SPACE";
            case QUEUED -> "queued, place " + place;
            case NONE, SETTING_UP, REQUESTED -> !taken ? "" : talker == null ? "Somebody" + IS_TALKING : IS_TALKING;
        };
    }
}
