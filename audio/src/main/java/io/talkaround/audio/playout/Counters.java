package io.talkaround.audio.playout;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** What became of the frames. Any thread may count or read. The names are shown to users: see docs/audio.md. */
final class Counters {
    enum Counter {
        PLAYED,
        CONCEALED,
        STRETCHED,
        SHORTENED,
        HURRIED,
        SLOWED,
        REPAIRED,
        SKIPPED,
        LATE,
        DUPLICATE,
        MALFORMED,
        DROPPED,
        RESYNCHRONISED,
        PROMPTS,
        PROMPTS_DROPPED
    }

    private final AtomicLongArray counts = new AtomicLongArray(Counter.values().length);

    void count(Counter counter) {
        add(counter, 1);
    }

    @SuppressWarnings("EnumOrdinal")
    void add(Counter counter, int amount) {
        counts.addAndGet(counter.ordinal(), amount);
    }

    Map<String, Long> snapshot() {
        Map<String, Long> snapshot = new LinkedHashMap<>();
        Counter[] counters = Counter.values();
        for (int i = 0; i < counters.length; i++)
            snapshot.put(counters[i].name().toLowerCase(Locale.ROOT).replace('_', '-'), counts.get(i));
        return snapshot;
    }
}
