package io.talkaround.hil.sim;

import io.talkaround.hil.virtual.Datagram;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The link. One radio's packets keep their order, but for the duplicates; each receiver has its own luck. */
final class Air {
    private static final int DUPLICATE_LATE_BY_MS = 50;

    private final Agenda agenda;
    private final Scenario scenario;
    private final Dice dice;
    private final Figures figures;
    private final List<Station> stations = new ArrayList<>();
    private final Map<InetAddress, List<Station>> byAddress = new HashMap<>();
    private final int[] islands;
    private final long[] lastArrivalNs;
    private boolean split;
    private boolean clear;
    private long changedNs;

    Air(Agenda agenda, Scenario scenario, Dice dice, Figures figures) {
        this.agenda = agenda;
        this.scenario = scenario;
        this.dice = dice;
        this.figures = figures;
        islands = new int[scenario.radios() + 1];
        lastArrivalNs = new long[scenario.radios() + 1];
    }

    void add(Station station) {
        stations.add(station);
        byAddress.put(Fleet.addressOf(station.number), List.of(station));
    }

    void send(Station from, Datagram datagram, boolean groupSpeech) {
        figures.count(Figures.Count.PACKETS_SENT);
        long arrivalNs = Math.max(lastArrivalNs[from.number], agenda.nowNs() + dice.between(0, scenario.delayMs()));
        lastArrivalNs[from.number] = arrivalNs;
        Runnable arrival = () -> deliver(from, datagram, groupSpeech);
        agenda.at(arrivalNs, arrival);
        if (!clear && dice.chance(scenario.duplication()))
            agenda.at(arrivalNs + dice.between(0, DUPLICATE_LATE_BY_MS), arrival);
    }

    private void deliver(Station from, Datagram datagram, boolean groupSpeech) {
        InetAddress address = datagram.to().getAddress();
        for (Station to : address.isMulticastAddress() ? stations : byAddress.getOrDefault(address, List.of())) {
            if (to == from || !to.isOn() || !inRange(from, to)) continue;
            if (dice.chance(loss())) {
                figures.count(Figures.Count.PACKETS_LOST);
            } else {
                figures.count(Figures.Count.PACKETS_RECEIVED);
                to.receive(datagram, groupSpeech ? from : null);
            }
        }
    }

    /** Scatters the radios over two or three islands that cannot hear each other. */
    void split() {
        int count = 2 + dice.below(2);
        for (Station station : stations) islands[station.number] = dice.below(count);
        islands[1] = (islands[2] + 1) % count;
        split = true;
        figures.count(Figures.Count.PARTITIONS);
    }

    void heal() {
        if (!split) return;
        Arrays.fill(islands, 0);
        split = false;
        changedNs = agenda.nowNs();
    }

    /** From now on every packet arrives, once. */
    void clearUp() {
        heal();
        clear = true;
        changedNs = agenda.nowNs();
    }

    boolean inRange(Station one, Station other) {
        return islands[one.number] == islands[other.number];
    }

    int islandOf(Station station) {
        return islands[station.number];
    }

    boolean isSplit() {
        return split;
    }

    double loss() {
        return clear ? 0 : scenario.loss();
    }

    /** For how long the group has been in one piece at the present loss. */
    long steadyForNs() {
        return split ? 0 : agenda.nowNs() - changedNs;
    }
}
