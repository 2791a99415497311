package io.talkaround.hil.sim;

import io.talkaround.hil.virtual.Datagram;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The link. One radio's packets keep their order, but for the duplicates; each receiver has its own luck. */
final class Air {
    private static final int DUPLICATE_LATE_BY_MS = 50;
    private static final BitSet NOBODY = new BitSet();

    private final Agenda agenda;
    private final Scenario scenario;
    private final Dice dice;
    private final Figures figures;
    private final List<Station> stations = new ArrayList<>();
    private final Map<InetAddress, List<Station>> byAddress = new HashMap<>();
    private final int[] islands;
    private final long[] lastArrivalNs, onAirUntilNs;
    private final Propagation propagation;
    private boolean split;
    private boolean clear;
    private long changedNs;

    Air(Agenda agenda, Scenario scenario, Dice dice, Figures figures) {
        this.agenda = agenda;
        this.scenario = scenario;
        this.dice = dice;
        this.figures = figures;
        islands = new int[scenario.radios() + 1];
        propagation = new Propagation(scenario, dice);
        onAirUntilNs = new long[scenario.radios() + 1];
        lastArrivalNs = new long[scenario.radios() + 1];
    }

    void add(Station station) {
        if (!station.side.hasDirectLink()) return;
        stations.add(station);
        byAddress.put(Fleet.addressOf(station.number), List.of(station));
    }

    void send(Station from, Datagram datagram, boolean groupSpeech) {
        figures.count(Figures.Count.PACKETS_SENT);
        long arrivalNs = Math.max(lastArrivalNs[from.number], agenda.nowNs() + dice.between(0, scenario.delayMs()));
        lastArrivalNs[from.number] = arrivalNs;
        Runnable arrival = () -> transmit(from, datagram, groupSpeech);
        agenda.at(arrivalNs, arrival);
        if (!clear && dice.chance(scenario.duplication()))
            agenda.at(arrivalNs + dice.between(0, DUPLICATE_LATE_BY_MS), arrival);
    }

    /** Under half duplex a packet is missed by every radio that is on the air at some time during it. */
    private void transmit(Station from, Datagram datagram, boolean groupSpeech) {
        long startNs = agenda.nowNs(), lastsNs = scenario.link().halfDuplexMs() * Agenda.MS;
        if (lastsNs == 0) {
            hold(datagram, () -> deliver(from, datagram, groupSpeech, NOBODY));
            return;
        }
        onAirUntilNs[from.number] = startNs + lastsNs;
        agenda.after(lastsNs, () -> {
            BitSet deaf = new BitSet();
            for (Station station : stations) deaf.set(station.number, !clear && onAirUntilNs[station.number] > startNs);
            hold(datagram, () -> deliver(from, datagram, groupSpeech, deaf));
        });
    }

    /** An access point keeps multicast until its next beacon. */
    private void hold(Datagram datagram, Runnable delivery) {
        long beaconNs = scenario.link().holdMs() * Agenda.MS;
        if (beaconNs == 0 || !datagram.to().getAddress().isMulticastAddress()) delivery.run();
        else agenda.at((agenda.nowNs() / beaconNs + 1) * beaconNs, delivery);
    }

    private void deliver(Station from, Datagram datagram, boolean groupSpeech, BitSet deaf) {
        InetAddress address = datagram.to().getAddress();
        for (Station to : address.isMulticastAddress() ? stations : byAddress.getOrDefault(address, List.of())) {
            if (to == from || !to.isOn() || !inRange(from, to)) continue;
            if ((!clear && propagation.loses(from.number, to.number)) || deaf.get(to.number)) {
                figures.count(Figures.Count.PACKETS_LOST);
                if (from.endedItsBurstWith(datagram)) to.listening.onReleaseLost(from);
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
        // Radios 1 and 2 may be the gateways, which are not always to be parted.
        if (scenario.sides().gateways() == 0) islands[1] = (islands[2] + 1) % count;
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
        return one.side.hasDirectLink()
                && other.side.hasDirectLink()
                && islands[one.number] == islands[other.number]
                && (clear || !propagation.hides(one.number, other.number));
    }

    int islandOf(Station station) {
        return islands[station.number];
    }

    boolean isSplit() {
        return split;
    }

    double worstChanceToMiss() {
        return clear ? 0 : propagation.worstChanceToMiss();
    }

    /** For how long the group has been in one piece at the present loss. */
    long steadyForNs() {
        return split ? 0 : agenda.nowNs() - changedNs;
    }
}
