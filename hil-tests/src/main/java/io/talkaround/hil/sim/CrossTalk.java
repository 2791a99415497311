package io.talkaround.hil.sim;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The one floor of both sides: users do not go on talking at once, and a gateway keeps no floor that it has no speech for. */
final class CrossTalk {
    /** A talker's packets are never further apart. */
    private static final long ON_AIR_FOR_NS = 200 * Agenda.MS;

    /** The server may take 2 s to set up a call, and three tries to deny its floor. */
    private static final long LONGEST_OVERLAP_NS = 5 * Agenda.SECOND;

    /** The far side's burst is over T203 or T103 after its last packet. */
    private static final long LONGEST_SILENT_FLOOR_NS =
            TimerName.T203.defaultValue().plusSeconds(1).toNanos();

    private record Voice(Station station, Via via) {}

    private record Talking(long lastNs, CallType type) {}

    private final Run run;
    private final Gateways gateways;
    private final Map<Voice, Talking> users = new LinkedHashMap<>();
    private final Map<Station, Long> overlapsSinceNs = new LinkedHashMap<>();

    /** Talkers who have been told that they clash with another direct talker, which only the end of a burst mends. */
    private final Set<Station> warned = new HashSet<>();

    private final Map<Voice, Long> silentSinceNs = new HashMap<>();

    CrossTalk(Run run, Gateways gateways) {
        this.run = run;
        this.gateways = gateways;
    }

    /** The user's own speech goes out directly, or is passed on by the server. */
    void onTalking(Station user, Via via, CallType type) {
        users.put(new Voice(user, via), new Talking(run.nowNs(), type));
    }

    /** A new frame of anybody's. */
    void onSent(Station station, Via via) {
        silentSinceNs.remove(new Voice(station, via));
    }

    void onNotice(Station station, Notice notice) {
        if (notice.event() == Event.TWO_TALKERS) warned.add(station);
        if (notice.event() == Event.FLOOR_GRANTED) warned.remove(station);
        if (notice.event() != Event.FLOOR_REVOKED || notice.kind() != CallKind.GROUP) return;
        users.remove(new Voice(station, notice.via()));
        Long sinceNs = overlapsSinceNs.remove(station);
        if (sinceNs != null) run.figures().crossing.refusal.add(run.nowNs() - sinceNs);
    }

    /** Called once in every speech frame. */
    void sample() {
        users.values().removeIf(talking -> run.nowNs() - talking.lastNs() > ON_AIR_FOR_NS);
        overlapsSinceNs.keySet().removeIf(talker -> rivalOf(talker) == null);
        for (Voice voice : users.keySet()) {
            Station rival = rivalOf(voice.station());
            if (rival == null) continue;
            long sinceNs = overlapsSinceNs.computeIfAbsent(voice.station(), first -> run.nowNs());
            if (run.nowNs() - sinceNs > LONGEST_OVERLAP_NS)
                run.report(
                        Invariant.ONE_TALKER,
                        voice.station(),
                        "it and radio " + rival.number + " have talked across a gateway since "
                                + Agenda.seconds(sinceNs) + " s");
        }
    }

    /** Who talks on the far side of one who talks directly. Nobody can be pre-empted in a direct emergency call. */
    private @Nullable Station rivalOf(Station talker) {
        Talking direct = users.get(new Voice(talker, Via.DIRECT));
        if (direct == null
                || warned.contains(talker)
                || direct.type() == CallType.EMERGENCY
                || !gateways.isServed(talker)) return null;
        for (Map.Entry<Voice, Talking> entry : users.entrySet()) {
            Station other = entry.getKey().station();
            boolean far = entry.getKey().via() == Via.NETWORK
                    || (gateways.isServed(other)
                            && !run.air().inRange(talker, other)
                            && entry.getValue().type() != CallType.EMERGENCY);
            if (other != talker && far) return other;
        }
        return null;
    }

    /** Called once a second. */
    void checkFloors(Station gateway) {
        for (Via via : Via.values()) {
            Voice voice = new Voice(gateway, via);
            if (gateway.status(via).stream()
                    .noneMatch(machine ->
                            machine.kind() == CallKind.GROUP && machine.state().endsWith(": has permission")))
                silentSinceNs.remove(voice);
            else if (run.nowNs() - silentSinceNs.computeIfAbsent(voice, first -> run.nowNs())
                    >= LONGEST_SILENT_FLOOR_NS)
                run.report(
                        Invariant.NEVER_STUCK,
                        gateway,
                        "it holds the floor of the " + (via == Via.DIRECT ? "direct link" : "server")
                                + " with no speech to send");
        }
    }
}
