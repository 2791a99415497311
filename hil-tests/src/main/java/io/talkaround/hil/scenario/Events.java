package io.talkaround.hil.scenario;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the events of a table happen. Each takes a millisecond, so that a restarted timer shows. */
final class Events {
    static final Pattern EXPIRES = Pattern.compile("(T\\w+) expires");
    private static final Pattern PASSES = Pattern.compile("(\\d+m?s) pass(?:es)?");
    private static final Pattern RECEIVES =
            Pattern.compile("receives? (.+?)(?: from ([A-Z]))?( again)?( with an unknown codec)?");
    private static final long EVENT_NS = 1_000_000;

    private final Air air;
    private final Watch watch;

    Events(Air air, Watch watch) {
        this.air = air;
        this.watch = watch;
    }

    /** False if the event is not one of time passing. */
    boolean letTimePass(String event) {
        Matcher passes = PASSES.matcher(event);
        if (passes.matches())
            air.advanceTo(air.nowNs() + Row.duration(passes.group(1)).toNanos());
        return passes.matches();
    }

    /** Empty if it has happened, else why it cannot. */
    Optional<String> happen(Station station, String event) {
        if (event.isEmpty() || letTimePass(event)) return Optional.empty();
        Matcher expires = EXPIRES.matcher(event);
        if (expires.matches()) return expire(station, expires.group(1));
        air.advanceTo(air.nowNs() + EVENT_NS);
        air.record(station.name, station.name, event, null);
        Matcher receives = RECEIVES.matcher(event);
        if (receives.matches()) return receive(station, receives);
        try {
            act(station, event);
        } catch (Refusal refusal) {
            station.refusal = refusal.getMessage();
        }
        return Optional.empty();
    }

    private Optional<String> expire(Station station, String timer) {
        Long deadlineNs = new Snapshot(station, watch, air.nowNs()).deadlines.get(timer);
        if (deadlineNs == null) return Optional.of(timer + " is not running");
        air.advanceTo(deadlineNs);
        air.record(station.name, station.name, timer + " expires", null);
        station.client().runTimers();
        return Optional.empty();
    }

    /** The latest message of that name arrives; a message that no row delivers is lost. */
    private Optional<String> receive(Station station, Matcher event) {
        Station.Incoming latest = null;
        for (Station.Incoming candidate : station.incoming) {
            boolean fromThere = event.group(2) == null || candidate.sender.equals(event.group(2));
            if (fromThere && candidate.name.equals(event.group(1))) latest = candidate;
        }
        if (latest == null || (latest.arrived && event.group(3) == null)) {
            return Optional.of("no " + event.group(1) + " is on its way");
        }
        latest.arrived = true;
        station.radio.receive(event.group(4) == null ? latest.datagram : withUnknownCodec(latest.datagram));
        return Optional.empty();
    }

    private static Datagram withUnknownCodec(Datagram sent) {
        String octets = ISO_8859_1.decode(sent.payload()).toString().replace("AMR-WB", "X-NONE");
        return new Datagram(sent.channel(), sent.from(), sent.to(), ISO_8859_1.encode(octets));
    }

    private static void act(Station station, String event) throws Refusal {
        Client client = station.client();
        switch (event) {
            case "presses PTT" -> client.pressPtt();
            case "releases PTT" -> {
                client.releasePtt();
                station.radio.finishRecording();
            }
            case "speaks" -> station.radio.speak(false);
            case "calls the group" -> client.callGroup(client.selectedGroup());
            case "broadcasts" -> client.callBroadcast(client.selectedGroup());
            case "calls A", "calls B", "calls C", "calls X" -> client.callPrivate(Cast.id(lastWord(event)));
            case "selects fire", "selects ems" -> client.select(lastWord(event));
            case "declares an emergency" -> client.upgrade(CallType.EMERGENCY);
            case "declares imminent peril" -> client.upgrade(CallType.IMMINENT_PERIL);
            case "downgrades" -> client.downgrade();
            case "raises an alert" -> client.raiseAlert(client.selectedGroup());
            case "cancels the alert" -> client.cancelAlert();
            case "accepts" -> client.accept();
            case "rejects" -> client.reject();
            case "hangs up" -> client.hangUp();
            case "asks its position" -> client.askQueuePosition();
            case "leaves the queue" -> client.cancelQueuedRequest();
            case "switches off" -> client.switchOff();
            case "goes out of range" -> station.inRange = false;
            case "comes back" -> station.inRange = true;
            default -> throw new IllegalArgumentException("Not an event: " + event);
        }
    }

    private static String lastWord(String event) {
        return event.substring(event.lastIndexOf(' ') + 1);
    }
}
