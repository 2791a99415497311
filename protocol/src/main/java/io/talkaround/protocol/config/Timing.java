package io.talkaround.protocol.config;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** The timers and counter limits that differ from their defaults. */
public record Timing(Map<TimerName, Duration> timers, Map<CounterName, Integer> limits) {
    public static final Timing DEFAULTS = new Timing(Map.of(), Map.of());

    public Timing {
        timers = Map.copyOf(timers);
        limits = Map.copyOf(limits);
    }

    public Duration of(TimerName timer) {
        return timers.getOrDefault(timer, timer.defaultValue());
    }

    public int limit(CounterName counter) {
        return limits.getOrDefault(counter, counter.defaultLimit());
    }

    public Timing with(TimerName timer, Duration value) {
        Map<TimerName, Duration> changed = new HashMap<>(timers);
        changed.put(timer, value);
        return new Timing(changed, limits);
    }

    public Timing with(CounterName counter, int limit) {
        Map<CounterName, Integer> changed = new HashMap<>(limits);
        changed.put(counter, limit);
        return new Timing(timers, changed);
    }
}
