package io.talkaround.hil.bench;

import java.util.ArrayList;
import java.util.List;

/** Repeated measurements of one time. */
final class Samples {
    private final List<Long> nanoseconds = new ArrayList<>();

    void add(long ns) {
        nanoseconds.add(ns);
    }

    int count() {
        return nanoseconds.size();
    }

    /** By nearest rank, so it is a value that was measured. */
    double percentileMs(int percent) {
        int rank = Math.max(1, (nanoseconds.size() * percent + 99) / 100);
        return nanoseconds.stream().sorted().toList().get(rank - 1) / 1e6;
    }

    Figure percentile(String name, int percent) {
        return new Figure(name + (percent == 100 ? "-max" : "-p" + percent), percentileMs(percent), "ms");
    }
}
