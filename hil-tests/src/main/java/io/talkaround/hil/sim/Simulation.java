package io.talkaround.hil.sim;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.time.LinkDelay;
import io.talkaround.protocol.time.MachineStatus;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One run: the users work on a bad link, all goes quiet on a clear one, and then each radio has to be heard by all. */
final class Simulation {
    private static final long LONGEST_POWER_CUT_MS = 10_000;

    /** Time for a full queue of absent users to run out, for TFE1, and for several announcements. */
    private static final long QUIET_NS = 60 * Agenda.SECOND;

    private final Run run;
    private final Dice dice;
    private final OverlapWatch talkers;
    private final Merging merging;
    private final Emergencies emergencies;
    private final FirstWords words;
    private final List<Station> stations = new ArrayList<>();
    private final @Nullable BothSides sides;
    private boolean working = true;

    /** Switches the radios on. What is measured and found is added to the {@code figures}. */
    Simulation(Scenario scenario, Defect defect, Figures figures, @Nullable PrintWriter trace) {
        dice = new Dice(new SplittableRandom(scenario.seed()));
        Agenda agenda = new Agenda();
        run = new Run(scenario, defect, agenda, new Air(agenda, scenario, dice.split(), figures), figures, trace);
        talkers = new OverlapWatch(run);
        merging = new Merging(run);
        emergencies = new Emergencies(run);
        words = new FirstWords(run, stations);
        sides = scenario.sides().gateways() == 0 ? null : new BothSides(run, dice.split(), stations);
        for (Profile profile :
                Fleet.profiles(scenario.radios(), scenario.oddities().twins(), defect.timing(), dice.split())) {
            Station station =
                    new Station(stations.size() + 1, profile, run, dice.split(), talkers, emergencies, words, sides);
            stations.add(station);
            run.air().add(station);
            station.switchOn();
        }
    }

    void run() {
        run.figures().beginRun();
        run.agenda().every(Station.FRAME_NS, () -> talkers.sample(working));
        run.agenda().every(Agenda.SECOND, this::inspect);
        work();
        settle();
        if (sides == null) {
            stations.forEach(this::callTheRoll);
        } else {
            sides.callTheRoll();
            sides.drill();
        }
    }

    private void inspect() {
        for (Station station : stations) {
            List<MachineStatus> machines = station.status();
            station.progress.check(machines);
            merging.count(station, machines);
            emergencies.count(station, machines);
            station.display.check();
        }
        merging.endCensus();
        emergencies.endCensus();
    }

    private void work() {
        stations.forEach(station -> station.user.startWork());
        if (run.scenario().partitions() > 0 && dice.chance(0.5)) partition();
        nowAndThen(run.scenario().partitions(), this::partition);
        nowAndThen(run.scenario().restarts(), () -> restart(victim()));
        nowAndThen(run.scenario().oddities().stalls(), () -> victim().stall(dice.between(200, LONGEST_POWER_CUT_MS)));
        if (sides != null) nowAndThen(run.scenario().sides().outages(), sides::cutCoverage);
        run.agenda().runFor((long) (run.scenario().minutes() * Agenda.MINUTE));
        working = false;
        words.stop();
    }

    private void nowAndThen(double perMinute, Runnable mishap) {
        if (perMinute == 0) return;
        run.agenda().after(dice.untilNext(perMinute), () -> {
            if (!working) return;
            mishap.run();
            nowAndThen(perMinute, mishap);
        });
    }

    private void partition() {
        if (run.air().isSplit()) return;
        run.air().split();
        stations.forEach(
                station -> run.log(station, () -> "is on island " + run.air().islandOf(station)));
        // A call outlives a split, so for two calls to meet one island has to start afresh.
        if (run.scenario().restarts() > 0 && dice.chance(0.3))
            stations.stream()
                    .filter(station -> run.air().islandOf(station) == 0)
                    .forEach(this::restart);
        run.agenda().after(dice.between(1_000, 40_000), () -> {
            run.air().heal();
            if (sides != null) sides.onHealed();
            stations.forEach(station -> run.log(station, () -> "is in range of all"));
        });
    }

    /** A radio that is transmitting leaves the most behind, so half of the cuts go to one. */
    private Station victim() {
        Station anyone = stations.get(dice.below(stations.size()));
        return dice.chance(0.5)
                ? anyone
                : stations.stream().filter(Station::isTransmitting).findFirst().orElse(anyone);
    }

    private void restart(Station victim) {
        if (!victim.isOn()) return;
        run.figures().count(Figures.Count.RESTARTS);
        victim.cutPower();
        run.agenda().after(dice.between(500, LONGEST_POWER_CUT_MS), () -> {
            victim.switchOn();
            if (!working) victim.user.stopWork();
            else if (dice.chance(0.5)) victim.user.press();
        });
    }

    private void settle() {
        run.air().clearUp();
        if (sides != null) sides.clearUp();
        stations.forEach(station -> station.user.stopWork());
        run.agenda().runFor(LONGEST_POWER_CUT_MS * Agenda.MS);
        for (Station station : stations) {
            run.agenda().after(dice.between(0, 2_000), () -> {
                station.command("call group", client -> client.callGroup(Fleet.GROUP));
                station.command("ptt up", Client::releasePtt);
            });
        }
        run.agenda().runFor(QUIET_NS);
        stations.forEach(station -> station.progress.checkSettled());
        merging.checkSettled();
    }

    private void callTheRoll(Station talker) {
        long pressedNs = run.nowNs();
        talker.command("ptt down", Client::pressPtt);
        run.agenda().runFor(200 * Agenda.MS);
        // After stalls the link may pass for a slow one, on which an idle floor takes longer.
        if (!talker.isTransmitting()) run.agenda().runFor(LinkDelay.LONGEST_ROUND_TRIP_NS);

        talker.command("ptt up", Client::releasePtt);
        while (talker.isTransmitting() && run.nowNs() - pressedNs < 5 * Agenda.SECOND)
            run.agenda().runFor(Station.FRAME_NS);
        run.agenda()
                .runFor((200 + run.scenario().delayMs() + run.scenario().link().holdMs()) * Agenda.MS);
        for (Station listener : stations) {
            if (listener != talker && !listener.hasPlayedSince(pressedNs))
                run.report(
                        Invariant.NEVER_STUCK,
                        listener,
                        "it played nothing of radio " + talker.number + " in the roll call");
        }
    }
}
