package io.talkaround.protocol.time;

import io.talkaround.protocol.config.CounterName;

/** Counts the transmissions of a message, the first included. */
public final class Counter {
    private final CounterName name;
    private final int limit;
    private int value;

    Counter(CounterName name, int limit) {
        this.name = name;
        this.limit = limit;
    }

    public void resetToOne() {
        value = 1;
    }

    public void increment() {
        value++;
    }

    public boolean atLimit() {
        return value >= limit;
    }

    public int limit() {
        return limit;
    }

    String name() {
        return name.name();
    }

    int value() {
        return value;
    }
}
