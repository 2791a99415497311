package io.talkaround.hil.sim;

import java.math.BigDecimal;
import java.util.PriorityQueue;

/** Virtual time: what is to happen, in order. Of two things at one instant, the one planned first comes first. */
final class Agenda {
    static final long MS = 1_000_000;
    static final long SECOND = 1_000 * MS;
    static final long MINUTE = 60 * SECOND;

    private record Entry(long atNs, long order, Runnable action) implements Comparable<Entry> {
        @Override
        public int compareTo(Entry other) {
            return atNs != other.atNs ? Long.compare(atNs, other.atNs) : Long.compare(order, other.order);
        }
    }

    private final PriorityQueue<Entry> entries = new PriorityQueue<>();
    private long nowNs;
    private long planned;

    long nowNs() {
        return nowNs;
    }

    void at(long atNs, Runnable action) {
        entries.add(new Entry(Math.max(atNs, nowNs), planned++, action));
    }

    void after(long waitNs, Runnable action) {
        at(nowNs + waitNs, action);
    }

    void every(long periodNs, Runnable action) {
        after(periodNs, () -> {
            action.run();
            every(periodNs, action);
        });
    }

    void runFor(long durationNs) {
        long endNs = nowNs + durationNs;
        while (!entries.isEmpty() && entries.element().atNs() <= endNs) {
            Entry next = entries.remove();
            nowNs = next.atNs();
            next.action().run();
        }
        nowNs = endNs;
    }

    /** Seconds to the millisecond, the same in every locale. */
    static String seconds(long ns) {
        return BigDecimal.valueOf(ns / MS, 3).toPlainString();
    }
}
