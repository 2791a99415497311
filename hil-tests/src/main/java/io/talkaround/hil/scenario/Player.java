package io.talkaround.hil.scenario;

import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Plays the lines of one scenario, and stops judging at the first row that fails. */
final class Player {
    private static final Pattern REPEATED = Pattern.compile("(.+) (\\d) times");

    private final Air air = new Air();
    private final Watch watch;
    private final Events events;
    private final List<Step> steps = new ArrayList<>();
    private boolean failed;

    Player(List<String> lines) {
        watch = Watch.parse(after("watch ", lines).findFirst().orElseThrow());
        events = new Events(air, watch);
        List<String> radios =
                List.of(after("radios ", lines).findFirst().orElse("A B C").split(" ", -1));
        List<String> settings =
                after("with ", lines).flatMap(line -> Row.items(line).stream()).toList();
        for (String radio : radios) air.add(new Station(radio, new Settings(radio, settings), radios, air));
        play(lines.stream()
                .filter(line -> !line.matches("(watch|radios|with) .*"))
                .toList());
    }

    private static Stream<String> after(String keyword, List<String> lines) {
        return lines.stream().filter(line -> line.startsWith(keyword)).map(line -> line.substring(keyword.length()));
    }

    Air air() {
        return air;
    }

    Result result() {
        List<String> parties = new ArrayList<>();
        air.stations().forEach(station -> parties.add(station.name));
        if (air.trace().stream().anyMatch(arrow -> arrow.to().equals(Air.GROUP))) parties.add(Air.GROUP);
        return new Result(steps, List.of(), parties, air.trace());
    }

    void play(List<String> lines) {
        for (String line : lines) {
            if (line.startsWith("given ")) {
                Row.items(line.substring("given ".length())).forEach(this::setUp);
            } else {
                Row row = Row.parse(line, air.step);
                air.step = row.number();
                add(failed ? new Step(row.number(), row.text(), Verdict.NOT_RUN, row.expected(), "") : play(row));
            }
        }
    }

    /** Nothing is judged and nothing is lost, unless a radio is out of range. */
    private void setUp(String event) {
        if (failed) return;
        air.deliversAll = true;
        if (!events.letTimePass(event)) {
            Station station = air.station(event.substring(0, 1));
            station.refusal = null;
            String trouble = events.happen(station, event.substring(2)).orElse(station.refusal);
            if (trouble != null) add(new Step("set-up", event, Verdict.FAIL, "it happens", trouble));
        }
        air.settle();
        air.deliversAll = false;
    }

    private Step play(Row row) {
        Matcher repeated = REPEATED.matcher(row.event());
        String event = repeated.matches() ? repeated.group(1) : row.event();
        int times = repeated.matches() ? Integer.parseInt(repeated.group(2)) : 1;
        List<String> came = new ArrayList<>();
        for (String radio : row.radios()) {
            for (int time = 0; time < times; time++) {
                List<String> faults = judge(row, air.station(radio), event, came);
                if (!faults.isEmpty()) {
                    return new Step(row.number(), row.text(), Verdict.FAIL, row.expected(), String.join("; ", faults));
                }
            }
        }
        return new Step(row.number(), row.text(), Verdict.PASS, row.expected(), String.join("; ", came));
    }

    /** The radios that the row does not name have to stay as they are. */
    private List<String> judge(Row row, Station actor, String event, List<String> came) {
        Map<Station, Snapshot> before = new LinkedHashMap<>();
        for (Station station : air.stations()) {
            station.forgetDeeds();
            before.put(station, new Snapshot(station, watch, air.nowNs()));
        }
        Optional<String> impossible = events.happen(actor, event);
        if (impossible.isPresent()) return List.of(actor.name + ": " + impossible.get());
        List<String> faults = new ArrayList<>();
        before.forEach((station, snapshot) -> {
            Judge judge = new Judge(air, watch, station, snapshot);
            if (station == actor) {
                Matcher expires = Events.EXPIRES.matcher(event);
                if (expires.matches()) judge.expired(expires.group(1));
                faults.addAll(judge.faults(row.states(), row.consequences()));
                came.add(station.name + ": " + String.join(", ", judge.deeds()));
            } else {
                faults.addAll(judge.faults(List.of(), List.of()));
            }
        });
        return faults;
    }

    /** The lines of one row make one step. */
    private void add(Step line) {
        failed |= line.verdict() == Verdict.FAIL;
        int last = steps.size() - 1;
        if (last < 0 || !steps.get(last).number().equals(line.number())) {
            steps.add(line);
            return;
        }
        Step row = steps.get(last);
        Verdict verdict = row.verdict() == Verdict.PASS ? line.verdict() : row.verdict();
        String came = line.verdict() == Verdict.PASS
                ? row.came() + "; " + line.came()
                : line.verdict() == Verdict.FAIL ? line.came() : row.came();
        steps.set(
                last,
                new Step(
                        row.number(),
                        row.text() + "; " + line.text(),
                        verdict,
                        row.expected() + "; " + line.expected(),
                        came));
    }
}
