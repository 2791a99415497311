package io.talkaround.hil.sim;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.time.LinkDelay;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What a run with gateways has besides: the server, the outages, the judges of what crosses, and a closing drill. */
final class BothSides {
    private static final long LONGEST_OUTAGE_MS = 40_000;

    /** For anything to reach everybody on a clear link. */
    private static final long CROSSES_WITHIN_NS = 5 * Agenda.SECOND;

    final Frames frames;

    private final Run run;
    private final Dice dice;
    private final List<Station> stations;
    private final Server server;
    private final Gateways gateways;
    private final CrossTalk talk;
    private final Distress distress;
    private final List<Coverage> coverages = new ArrayList<>();

    BothSides(Run run, Dice dice, List<Station> stations) {
        this.run = run;
        this.dice = dice;
        this.stations = stations;
        gateways = new Gateways(run);
        talk = new CrossTalk(run, gateways);
        frames = new Frames(run, stations, gateways, talk);
        server = new Server(run, dice.split(), frames);
        distress = new Distress(run, server, stations);
        run.agenda().every(Station.FRAME_NS, () -> {
            gateways.sample();
            talk.sample();
        });
        run.agenda().every(Agenda.SECOND, () -> {
            frames.retire();
            distress.check();
            on(Side.GATEWAY).forEach(talk::checkFloors);
        });
    }

    private Stream<Station> on(Side side) {
        return stations.stream().filter(station -> station.side == side);
    }

    /** Gives a radio its way to the server. */
    Coverage cover(Station station) {
        if (station.side == Side.GATEWAY) gateways.add(station);
        Coverage coverage = new Coverage(run, server, station, dice.split());
        coverages.add(coverage);
        return coverage;
    }

    void onNotice(Station station, Notice notice) {
        talk.onNotice(station, notice);
        if (notice.event() == Event.GATEWAY) gateways.noteRivals();
    }

    void onHealed() {
        gateways.noteRivals();
    }

    /** An active gateway leaves the most behind, so half of the outages go to one. */
    void cutCoverage() {
        Coverage anyone = coverages.get(dice.below(coverages.size()));
        Coverage victim = dice.chance(0.5)
                ? anyone
                : coverages.stream()
                        .filter(each -> each.station.isActiveGateway())
                        .findFirst()
                        .orElse(anyone);
        victim.lose(dice.between(500, LONGEST_OUTAGE_MS), dice.chance(0.5));
    }

    /** The quiet begins. Once the last direct alert has run out, a dispatcher cancels those that the server still has. */
    void clearUp() {
        frames.stopMeasuring();
        onHealed();
        coverages.forEach(Coverage::clearUp);
        run.agenda().after(TimerName.TFE1.defaultValue().plusSeconds(15).toNanos(), () -> {
            for (String user : server.alerts().keySet()) {
                run.figures().crossing.leftToTheDispatcher++;
                server.cancelAlertOf(user);
            }
        });
    }

    /** After the quiet, both sides agree on an emergency. Then a user of each side raises and ends an alert and an emergency. */
    void drill() {
        // A direct emergency runs out on each radio by its own clock, and calls-merge gives them 53 s to agree again.
        for (int wait = 0; wait < 11 && distress.dissenter(server.isInEmergency()) != null; wait++)
            run.agenda().runFor(CROSSES_WITHIN_NS);
        distress.checkType(server.isInEmergency());
        for (Side side : List.of(Side.OUTSIDE, Side.INSIDE))
            give(on(side).findFirst().orElseThrow(), "downgrade", Client::downgrade);
        distress.checkType(false);
        for (Side side : List.of(Side.INSIDE, Side.OUTSIDE)) {
            Station user = on(side).findFirst().orElseThrow();
            give(user, "alert on", client -> client.raiseAlert(Fleet.GROUP));
            distress.checkAlertShown(user);
            give(user, "alert off", Client::cancelAlert);
            distress.checkNoAlertShown();
            user.command("upgrade emergency", client -> client.upgrade(CallType.EMERGENCY));
            run.agenda().runFor(Agenda.SECOND);
            give(user, "ptt up", Client::releasePtt);
            distress.checkType(true);
            give(user, "downgrade", Client::downgrade);
            distress.checkType(false);
        }
    }

    private void give(Station user, String name, Station.Operation operation) {
        user.command(name, operation);
        run.agenda().runFor(CROSSES_WITHIN_NS);
    }

    /** Every frame of speech has to be played by everybody, the first too. */
    void callTheRoll() {
        // The server's call has ended in the quiet. Those who would have to accept the next start it themselves.
        for (Station station : stations) {
            if (!station.side.hasServer()
                    || station.side == Side.GATEWAY
                    || station.profile.user().askBefore().isEmpty()) continue;
            station.command("call group", client -> client.callGroup(Fleet.GROUP));
            give(station, "ptt up", Client::releasePtt);
        }
        stations.forEach(this::callOn);
    }

    private void callOn(Station talker) {
        long pressedNs = run.nowNs();
        talker.command("ptt down", Client::pressPtt);
        run.agenda().runFor(Agenda.SECOND + LinkDelay.LONGEST_ROUND_TRIP_NS);
        give(talker, "ptt up", Client::releasePtt);
        for (Station listener : stations) {
            long missed = listener == talker ? 0 : frames.missedBy(listener, pressedNs);
            if (listener != talker && (missed > 0 || !listener.hasPlayedSince(pressedNs)))
                run.report(
                        Invariant.NEVER_STUCK,
                        listener,
                        "it missed " + missed + " frames of radio " + talker.number + " in the roll call");
        }
    }
}
