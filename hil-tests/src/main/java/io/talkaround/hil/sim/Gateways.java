package io.talkaround.hil.sim;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Knows which radios have a way to the server, and checks {@link Invariant#ONE_GATEWAY}. */
final class Gateways {
    private static final long TAKEOVER_NS = 5 * Agenda.SECOND;
    private static final long SETTLED_NS = 5 * Agenda.SECOND;

    /** What has been so of one gateway, and for how long on end. */
    private static final class Spell {
        long unservedNs, rivalledNs;

        /** How many of the other gateways it could hear. */
        long neighbours;

        /** Since the last loss. A gateway that goes while it is finding its coverage gone cannot say so, and is lost anew. */
        long waitedNs;

        boolean active, stoodBy;
    }

    private final Run run;
    private final Map<Station, Spell> gateways = new LinkedHashMap<>();
    private long rivalryNs = Long.MIN_VALUE;

    Gateways(Run run) {
        this.run = run;
    }

    void add(Station gateway) {
        gateways.put(gateway, new Spell());
    }

    /** Whether it is active, and the server really is within its reach. */
    static boolean isWorking(Station gateway) {
        return gateway.isActiveGateway() && gateway.reachesServer();
    }

    /** Whether the radio reaches the server, by itself or through a gateway. */
    boolean links(Station station) {
        return station.side == Side.INSIDE ? station.isRunning() && isServed(station) : station.reachesServer();
    }

    boolean isServed(Station station) {
        for (Station gateway : gateways.keySet()) {
            if (isWorking(gateway) && run.air().inRange(gateway, station)) return true;
        }
        return false;
    }

    /** Whether two gateways in range of each other have both been active at some time since then, or are so now. */
    boolean hadRivalsSince(long sinceNs) {
        noteRivals();
        return rivalryNs + Station.FRAME_NS >= sinceNs;
    }

    void noteRivals() {
        for (Station gateway : gateways.keySet()) {
            if (rivalOf(gateway) != null) rivalryNs = run.nowNs();
        }
    }

    private @Nullable Station rivalOf(Station gateway) {
        for (Station other : gateways.keySet()) {
            if (other.number < gateway.number
                    && gateway.isActiveGateway()
                    && other.isActiveGateway()
                    && run.air().inRange(gateway, other)) return other;
        }
        return null;
    }

    /** Called once in every speech frame. */
    void sample() {
        noteRivals();
        gateways.forEach((gateway, spell) -> {
            if (spell.active != gateway.isActiveGateway())
                run.log(gateway, () -> spell.active ? "is no longer the active gateway" : "is the active gateway");
            spell.active = gateway.isActiveGateway();
            checkServed(gateway, spell);
            checkAlone(gateway, spell);
        });
    }

    private void checkServed(Station gateway, Spell spell) {
        long neighbours = 0;
        for (Station other : gateways.keySet()) {
            if (other.isRunning() && run.air().inRange(gateway, other)) neighbours++;
        }
        if (neighbours < spell.neighbours) spell.waitedNs = 0;
        spell.neighbours = neighbours;
        if (gateway.reachesServer() && !isServed(gateway)) {
            spell.unservedNs += Station.FRAME_NS;
            spell.waitedNs += Station.FRAME_NS;
            if (spell.waitedNs > TAKEOVER_NS)
                run.report(
                        Invariant.ONE_GATEWAY,
                        gateway,
                        "it has coverage, and for " + Agenda.seconds(spell.unservedNs)
                                + " s no gateway in range has been at work");
            return;
        }
        if (spell.stoodBy && spell.unservedNs > 0 && isWorking(gateway))
            run.figures().crossing.takeover.add(spell.unservedNs);
        spell.unservedNs = spell.waitedNs = 0;
        spell.stoodBy = gateway.reachesServer() && !spell.active;
    }

    private void checkAlone(Station gateway, Spell spell) {
        Station rival = rivalOf(gateway);
        if (rival == null && spell.rivalledNs > 0)
            run.figures().crossing.twoActive.add(spell.rivalledNs);

        spell.rivalledNs = rival == null ? 0 : spell.rivalledNs + Station.FRAME_NS;
        if (rival != null && spell.rivalledNs > SETTLED_NS)
            run.report(
                    Invariant.ONE_GATEWAY,
                    gateway,
                    "it and radio " + rival.number + " have both been active for " + Agenda.seconds(spell.rivalledNs)
                            + " s");
    }
}
