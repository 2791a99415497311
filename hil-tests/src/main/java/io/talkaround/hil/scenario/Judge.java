package io.talkaround.hil.scenario;

import io.talkaround.protocol.config.TimerName;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares what one radio did during an event with what the row lists. What is watched and not listed is a fault. */
final class Judge {
    private static final Pattern TIMER = Pattern.compile("(starts|restarts|stops|keeps) (T\\w+)(?: for (\\w+))?");
    private static final Pattern VALUE = Pattern.compile("(.+) = (.+)");
    private static final Set<String> COMPUTED_TIMERS = Set.of("TFG2", "TFG6", "TFG13", "TFG14");
    private static final Map<String, List<String>> SEVERAL_VALUES = Map.of(
            "call", List.of("call identifier", "originator", "call start time", "refresh interval"),
            "last change", List.of("change time", "changer"));

    private final Air air;
    private final Watch watch;
    private final Station station;
    private final Snapshot before;
    private final Snapshot after;
    private final List<String> faults = new ArrayList<>();
    private final Set<String> listed = new HashSet<>();
    private final List<Output> messages = new ArrayList<>();
    private final List<Output> notices = new ArrayList<>();

    Judge(Air air, Watch watch, Station station, Snapshot before) {
        this.air = air;
        this.watch = watch;
        this.station = station;
        this.before = before;
        after = new Snapshot(station, watch, air.nowNs());
    }

    /** The event accounts for this timer's stopping. */
    void expired(String timer) {
        if (!after.deadlines.containsKey(timer)) listed.add(timer);
    }

    List<String> faults(List<String> states, List<String> consequences) {
        for (String state : states) {
            if (!after.states.containsValue(state)) faults.add("is in " + after.states.values() + ", not " + state);
        }
        // A plus sign marks what the source's row does not mention.
        consequences.forEach(item -> check(item.startsWith("+") ? item.substring(1) : item));
        after.states.forEach((machine, state) -> {
            boolean entered = !state.equals(before.states.get(machine));
            if (entered && isWatched(machine) && !states.contains(state)) faults.add("enters " + state + ", unlisted");
        });
        changes().forEach((name, change) -> {
            if (isWatched(name) && !listed.contains(name)) faults.add(change + ", unlisted");
        });
        if (!inOrder(station.sent, messages)) faults.add("sends " + station.sent + ", not " + messages);
        boolean toldAsListed = watch.notices()
                ? inOrder(station.told, notices)
                : notices.stream().allMatch(wanted -> station.told.stream().anyMatch(told -> told.satisfies(wanted)));
        if (!toldAsListed) faults.add("tells " + station.told + ", not " + notices);
        if (station.refusal != null && !listed.contains("refuses")) faults.add("refuses: " + station.refusal);
        return faults.stream().map(fault -> station.name + " " + fault).toList();
    }

    /** What the radio was seen to do. */
    List<String> deeds() {
        List<String> deeds = new ArrayList<>();
        after.states.forEach((machine, state) -> {
            if (isWatched(machine)) deeds.add(state);
        });
        station.sent.forEach(message -> deeds.add("sends " + message));
        changes().forEach((name, change) -> {
            if (isWatched(name) || listed.contains(name)) deeds.add(change);
        });
        station.told.forEach(notice -> deeds.add("tells " + notice.name()));
        return deeds;
    }

    private boolean isWatched(String name) {
        return before.watched.contains(name) || after.watched.contains(name);
    }

    private Map<String, String> changes() {
        Map<String, String> changes = new TreeMap<>();
        before.deadlines.keySet().stream()
                .filter(timer -> !after.deadlines.containsKey(timer))
                .forEach(timer -> changes.put(timer, "stops " + timer));
        after.deadlines.forEach((timer, deadline) -> {
            if (!deadline.equals(before.deadlines.get(timer))) changes.put(timer, "starts " + timer);
        });
        after.values.forEach((name, value) -> {
            boolean isState = after.states.containsKey(name);
            if (!isState && !value.equals(before.value(name))) changes.put(name, name + " = " + value);
        });
        return changes;
    }

    private static boolean inOrder(List<Output> came, List<Output> expected) {
        return came.size() == expected.size()
                && IntStream.range(0, came.size()).allMatch(i -> came.get(i).satisfies(expected.get(i)));
    }

    private void check(String item) {
        Matcher timer = TIMER.matcher(item);
        Matcher value = VALUE.matcher(item);
        if (timer.matches()) {
            checkTimer(timer.group(1), timer.group(2), timer.group(3));
        } else if (value.matches()) {
            SEVERAL_VALUES
                    .getOrDefault(value.group(1), List.of(value.group(1)))
                    .forEach(name -> checkValue(name, value.group(2)));
        } else if (item.startsWith("sends ")) {
            messages.add(Output.parse(item.substring("sends ".length())));
        } else if (item.startsWith("tells ")) {
            notices.add(Output.parse(item.substring("tells ".length())));
        } else if (item.startsWith("plays ")) {
            String played = station.played.isEmpty() ? "nothing" : String.join(" ", station.played);
            if (!item.equals("plays " + played)) faults.add("plays " + played);
        } else if (item.startsWith("refuses (")) {
            listed.add("refuses");
            String words = String.join(", ", Output.parse(item).facts());
            if (station.refusal == null) faults.add("does not refuse");
            else if (!station.refusal.contains(words)) faults.add("refuses: " + station.refusal);
        } else if (item.equals("stops playing")) {
            if (!station.stoppedPlaying) faults.add("does not stop playing");
        } else if (item.equals("no effect")) {
            boolean quiet = station.told.isEmpty() && station.played.isEmpty();
            if (!quiet || !after.isSameAs(before))
                faults.add("acts on it: " + changes().values() + station.told);
        } else {
            throw new IllegalArgumentException("Not a consequence: " + item);
        }
    }

    private void checkTimer(String verb, String timer, @Nullable String value) {
        listed.add(timer);
        Duration configured = station.profile.timing().of(TimerName.valueOf(timer));
        Long deadline = after.deadlines.get(timer);
        boolean untouched = Objects.equals(deadline, before.deadlines.get(timer));
        if (verb.equals("stops")) {
            if (deadline != null) faults.add("leaves " + timer + " running");
        } else if (deadline == null) {
            faults.add("has no " + timer + " running");
        } else if (verb.equals("keeps")) {
            if (!untouched) faults.add("starts " + timer);
        } else if (untouched) {
            faults.add("does not restart " + timer);
        } else if (value != null || !COMPUTED_TIMERS.contains(timer)) {
            long ms = Math.round((deadline - air.nowNs()) / 1e6);
            long wantedMs = (value == null ? configured : Row.duration(value)).toMillis();
            if (ms != wantedMs) faults.add("starts " + timer + " for " + ms + "ms, not " + wantedMs + "ms");
        }
    }

    /** The value may be {@code none}, {@code now} or another radio's, such as {@code B's}. */
    private void checkValue(String name, String written) {
        listed.add(name);
        String wanted = written;
        if (written.equals("now")) {
            wanted = String.valueOf(station.utcSeconds());
        } else if (written.endsWith("'s")) {
            Snapshot other = new Snapshot(air.station(written.substring(0, 1)), watch, air.nowNs());
            wanted = other.values.getOrDefault(name, written);
        }
        if (!after.value(name).equals(wanted))
            faults.add("has " + name + " = " + after.value(name) + ", not " + wanted);
    }
}
