package io.talkaround.protocol.time;

import io.talkaround.protocol.common.CallKind;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot of one state machine, in the standard's names.
 *
 * @param with the group's name or the peer's ID
 * @param timers the running ones, with the time they have left
 * @param stored what the standard has the machine store, where it holds a value
 */
public record MachineStatus(
        String machine,
        CallKind kind,
        String with,
        String state,
        Map<String, Duration> timers,
        Map<String, Integer> counters,
        Map<String, String> stored) {

    public static MachineStatus of(String machine, CallKind kind, String with, Object state) {
        return new MachineStatus(
                machine,
                kind,
                with,
                state.toString(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>(),
                new LinkedHashMap<>());
    }

    public MachineStatus showing(Timer... all) {
        for (Timer timer : all) {
            if (timer.isRunning()) timers.put(timer.name(), Duration.ofNanos(timer.remainingNs()));
        }
        return this;
    }

    public MachineStatus showing(Counter... all) {
        for (Counter counter : all) counters.put(counter.name(), counter.value());
        return this;
    }

    public MachineStatus storing(String name, @Nullable Object value) {
        if (value != null) stored.put(name, value.toString());
        return this;
    }
}
