package io.talkaround.hil.sim;

import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;

/** A distribution of times, exact to the millisecond. It grows with the number of different values only. */
final class Times {
    private final NavigableMap<Long, Long> countsByMs = new TreeMap<>();
    private long count;

    void add(long ns) {
        countsByMs.merge(ns / Agenda.MS, 1L, Long::sum);
        count++;
    }

    long count() {
        return count;
    }

    /** By nearest rank; empty if there are no times. */
    OptionalLong percentileMs(int percent) {
        long rank = (count * percent + 99) / 100;
        for (Map.Entry<Long, Long> entry : countsByMs.entrySet()) {
            rank -= entry.getValue();
            if (rank <= 0) return OptionalLong.of(entry.getKey());
        }
        return OptionalLong.empty();
    }
}
