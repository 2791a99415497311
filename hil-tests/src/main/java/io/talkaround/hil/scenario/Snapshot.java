package io.talkaround.hil.scenario;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.time.MachineStatus;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The machines of one radio for the first group or the latest private call, in the words of a table. */
final class Snapshot {
    private static final Map<String, String> SHORT_NAMES = Map.of(
            "current arbitrator", "arbitrator",
            "candidate arbitrator", "candidate",
            "originating user", "originator",
            "last call type change time", "change time",
            "last user to change call type", "changer");

    /** By machine. */
    final Map<String, String> states = new TreeMap<>();

    /** When each running timer expires. */
    final Map<String, Long> deadlines = new TreeMap<>();

    /** The counters, what is stored, and the states of the machines once more. */
    final Map<String, String> values = new TreeMap<>();

    /** The machines, timers and counters that the scenario watches. */
    final Set<String> watched = new HashSet<>();

    Snapshot(Station station, Watch watch, long nowNs) {
        Map<String, MachineStatus> machines = new HashMap<>();
        for (MachineStatus status : station.client().status()) {
            boolean ours = status.kind() == CallKind.PRIVATE || status.with().equals(Cast.GROUPS.get(0));
            if (ours && status.kind() == watch.kind()) machines.put(status.machine(), status);
        }
        // A radio has no machines for a peer until there is a call.
        if (machines.isEmpty()) states.putAll(Map.of("call control", "P0", "call type", "Q0", "floor", "start-stop"));
        watched.addAll(watch.machines());
        machines.values().forEach(status -> add(status, watch.machines().contains(status.machine()), nowNs));
        values.put("floor", requireNonNull(states.get("floor")));
    }

    private void add(MachineStatus status, boolean watching, long nowNs) {
        String state = status.state();
        states.put(
                status.machine(),
                status.machine().equals("floor")
                        ? state.replace("O: ", "").toLowerCase(Locale.ROOT)
                        : state.substring(0, state.indexOf(':')));
        status.timers().forEach((timer, left) -> {
            deadlines.put(timer, nowNs + left.toNanos());
            if (watching) watched.add(timer);
        });
        status.counters().forEach((counter, value) -> {
            // Both machines of a private call have a CFP1.
            boolean second = counter.equals("CFP1") && status.machine().equals("call type");
            String name = second ? "upgrade CFP1" : counter;
            if (value != 0) values.put(name, value.toString());
            if (watching) watched.add(name);
        });
        status.stored()
                .forEach((name, value) -> values.put(
                        SHORT_NAMES.getOrDefault(name, name),
                        name.equals("call type") ? Cast.inWords(value) : Cast.inLetters(value)));
    }

    String value(String name) {
        return values.getOrDefault(name, "none");
    }

    boolean isSameAs(Snapshot other) {
        return states.equals(other.states) && deadlines.equals(other.deadlines) && values.equals(other.values);
    }
}
