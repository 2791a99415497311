package io.talkaround.protocol.time;

import io.talkaround.protocol.config.CounterName;

/** Counts the transmissions of a message, the first included. */
public final class Counter {
    private static final int TIMES_THE_LIMIT = 4;

    private final Timers timers;
    private final CounterName name;
    private final int limit;
    private int value;
    private long resetNs;
    private boolean missed;

    Counter(Timers timers, CounterName name, int limit) {
        this.timers = timers;
        this.name = name;
        this.limit = limit;
    }

    public void resetToOne() {
        value = 1;
        missed = false;
        resetNs = timers.nowNs();
    }

    public void increment() {
        value++;
    }

    public boolean atLimit() {
        return value >= limit;
    }

    /** At the limit, and an answer is overdue. On a slow link the repeats go on for a round trip. */
    public boolean isSpent() {
        return atLimit() && timers.nowNs() - resetNs >= timers.link().roundTripNs();
    }

    /** As {@link #isSpent}, where that would end a call. On a lossy link the repeats go on for longer. */
    public boolean isSpentDespiteLoss() {
        return isSpent()
                && (value >= TIMES_THE_LIMIT * limit
                        || !(missed || timers.link().isLossy()));
    }

    /** The peer has shown that it missed one of the messages being counted. */
    public void onMissed() {
        missed = true;
    }

    /** Unless the link has shown itself quick, starts the timer for the rest of the longest round trip. */
    public boolean awaitLateAnswer(Timer timer) {
        long overdueNs = resetNs + LinkDelay.LONGEST_ROUND_TRIP_NS;
        if (timers.link().hasAnsweredQuickly() || timers.nowNs() >= overdueNs) return false;
        timer.startUntil(overdueNs);
        return true;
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
