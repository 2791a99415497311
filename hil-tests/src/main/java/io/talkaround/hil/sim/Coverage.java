package io.talkaround.hil.sim;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** One radio's way to the server. Packets keep their order in each direction. */
final class Coverage {
    enum Direction {
        UP,
        DOWN
    }

    private static final int JITTER_MS = 10;

    final Server server;
    final Station station;

    private final Run run;
    private final Dice dice;
    private final long delayNs;
    private final Map<Direction, Long> lastArrivalNs = new EnumMap<>(Direction.class);
    private final List<Runnable> held = new ArrayList<>();
    private boolean up = true;
    private boolean reportedDown;
    private boolean clear;

    Coverage(Run run, Server server, Station station, Dice dice) {
        this.run = run;
        this.server = server;
        this.station = station;
        this.dice = dice;
        int longestMs = run.scenario().sides().delayMs();
        delayNs = dice.between(longestMs / 5, longestMs);
    }

    /** Speech and floor control may be lost. */
    void carryDatagram(Direction direction, Runnable arrival) {
        if (!up || (!clear && dice.chance(run.scenario().sides().loss()))) return;
        carry(direction, () -> {
            if (up) arrival.run();
        });
    }

    /** SIP goes over TCP, and so waits for an outage to end. */
    void carryMessage(Direction direction, Runnable arrival) {
        carry(direction, () -> {
            if (up) arrival.run();
            else held.add(arrival);
        });
    }

    /** Once the radio has finished its present turn. */
    void soon(Runnable action) {
        run.agenda().after(0, action);
    }

    private void carry(Direction direction, Runnable arrival) {
        run.agenda()
                .at(
                        lastArrivalNs.merge(direction, run.nowNs() + delayNs + dice.between(0, JITTER_MS), Math::max),
                        arrival);
    }

    /** @param reported whether the modem says so, or the server merely falls silent */
    void lose(long forNs, boolean reported) {
        if (!up) return;
        run.log(
                station,
                () -> "loses coverage" + (reported ? "" : " unawares") + " for " + Agenda.seconds(forNs) + " s");
        run.figures().crossing.outages++;
        up = false;
        reportedDown = reported;
        if (reported) station.onCoverageReport();
        run.agenda().after(forNs, this::restore);
    }

    private void restore() {
        if (up) return;
        run.log(station, () -> "has coverage");
        boolean reported = reportedDown;
        up = true;
        reportedDown = false;
        List<Runnable> waiting = List.copyOf(held);
        held.clear();
        waiting.forEach(Runnable::run);
        if (reported) station.onCoverageReport();
    }

    /** From now on every packet arrives. */
    void clearUp() {
        clear = true;
        restore();
    }

    boolean isUp() {
        return up;
    }

    boolean isReportedDown() {
        return reportedDown;
    }
}
