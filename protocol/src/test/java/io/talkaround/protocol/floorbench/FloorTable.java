package io.talkaround.protocol.floorbench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.time.MachineStatus;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * Runs a table against radio A. Each row is one input and all that may come of it; whatever is not listed, in a row or
 * between two rows, fails the test.
 *
 * <ul>
 *   <li>given: what the user does, "T201 expires", "time passes", or what another radio sends ({@link FloorNotation})
 *   <li>user: the notices, and whose speech the speaker plays or stops
 *   <li>changes: +T201 is started or restarted, -T201 stopped; then counters, stored arbitrators and the queue
 * </ul>
 */
public final class FloorTable {
    /** The states of 7.2.3.2 to 7.2.3.8. */
    private static final List<String> STATES = List.of(
            "Start-stop",
            "silence",
            "has no permission",
            "has permission",
            "pending request",
            "pending granted",
            "queued");

    private static final ThreadLocal<Set<String>> CITED = ThreadLocal.withInitial(HashSet::new);

    private FloorTable() {}

    /** The clauses cited by the rows that pass while the tests run. */
    public static Set<String> clausesCitedBy(Runnable tests) {
        CITED.remove();
        tests.run();
        return Set.copyOf(CITED.get());
    }

    static void run(Bench bench, String table) {
        List<String> rows = table.lines().toList();
        assertThat(cells(rows.get(0))).containsExactly("ms", "given", "sends", "user", "changes", "state", "TS 24.380");
        assertThat(rows).hasSizeGreaterThan(1);
        for (String row : rows.subList(1, rows.size())) runRow(bench, row);
    }

    private static void runRow(Bench bench, String row) {
        List<String> cells = cells(row);
        String given = cells.get(1);
        String clause = cells.get(6);
        String state = state(bench);
        Map<String, String> before = values(bench);
        bench.runUntilJustBefore(Long.parseLong(cells.get(0)));
        assertThat(outcome(bench, before)).as("before%n%s", row).isEqualTo(Outcome.of("", "", "", state));

        if (given.endsWith(" expires")) {
            assertThat(before.remove(given.substring(0, 4)))
                    .as("deadline in%n%s", row)
                    .isEqualTo(cells.get(0));
        } else if (!given.equals("time passes")) {
            bench.give(given);
        }
        bench.parts.timers().runExpired();
        assertThat(outcome(bench, before))
                .as("%n%s", row)
                .isEqualTo(Outcome.of(cells.get(2), cells.get(3), cells.get(4), cells.get(5)));
        bench.forget();

        if (clause.matches("7\\.2\\.3\\.[2-8]\\..*")) {
            assertThat(state).as("the state that %s is about", clause).isEqualTo(STATES.get(clause.charAt(6) - '2'));
        }
        CITED.get().add(clause);
    }

    /** Only what is sent has an order that matters. */
    private record Outcome(String sends, List<String> user, List<String> changes, String state) {
        static Outcome of(String sends, String user, String changes, String state) {
            return new Outcome(sends, sorted(user, ", "), sorted(changes, " "), state);
        }

        private static List<String> sorted(String list, String separator) {
            return Stream.of(list.split(separator)).sorted().toList();
        }
    }

    private static Outcome outcome(Bench bench, Map<String, String> before) {
        Map<String, String> now = values(bench);
        StringJoiner changes = new StringJoiner(" ");
        now.forEach((name, value) -> {
            if (!value.equals(before.get(name))) changes.add(name.startsWith("T") ? "+" + name : name + "=" + value);
        });
        for (String name : before.keySet()) {
            if (!now.containsKey(name)) changes.add(name.startsWith("T") ? "-" + name : name + "=none");
        }
        return Outcome.of(
                String.join(", ", bench.devices.sent),
                String.join(", ", bench.devices.user),
                changes.toString(),
                state(bench));
    }

    /** The deadlines of the running timers, the counters and what is stored. */
    private static Map<String, String> values(Bench bench) {
        MachineStatus status = bench.session.floorStatus();
        Map<String, String> values = new HashMap<>();
        status.timers().forEach((name, left) -> values.put(name, String.valueOf(bench.ms() + left.toMillis())));
        status.counters().forEach((name, value) -> values.put(name, value.toString()));
        status.stored()
                .forEach((name, value) -> values.put(
                        name.replace(" arbitrator", ""),
                        value.startsWith("0x")
                                ? FloorNotation.user(Integer.parseUnsignedInt(value.substring(2), 16))
                                : FloorNotation.user(value).replace(' ', ',')));
        return values;
    }

    private static String state(Bench bench) {
        return bench.session.floorStatus().state().replace("O: ", "");
    }

    private static List<String> cells(String row) {
        return Stream.of(row.split("\\|", -1)).map(String::strip).toList();
    }
}
