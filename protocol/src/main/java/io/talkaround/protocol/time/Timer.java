package io.talkaround.protocol.time;

/** A one-shot timer. Starting it while it runs restarts it. */
public final class Timer {
    static final int STOPPED = -1;

    private final Timers timers;
    private final String name;
    private final long valueNs;
    final Runnable onExpiry;
    long deadlineNs;
    long startOrder;
    int heapIndex = STOPPED;

    Timer(Timers timers, String name, long valueNs, Runnable onExpiry) {
        this.timers = timers;
        this.name = name;
        this.valueNs = valueNs;
        this.onExpiry = onExpiry;
    }

    public void start() {
        startFor(valueNs);
    }

    public void startIfStopped() {
        if (!isRunning()) start();
    }

    /** Starts a timer whose value is computed each time. */
    public void startFor(long durationNs) {
        startUntil(timers.countFromNs() + durationNs);
    }

    public void startUntil(long monotonicNs) {
        timers.add(this, monotonicNs);
    }

    public void stop() {
        timers.remove(this);
    }

    public boolean isRunning() {
        return heapIndex != STOPPED;
    }

    /** The configured value. */
    public long valueNs() {
        return valueNs;
    }

    String name() {
        return name;
    }

    public long remainingNs() {
        return deadlineNs - timers.nowNs();
    }

    boolean expiresBefore(Timer other) {
        return deadlineNs != other.deadlineNs ? deadlineNs < other.deadlineNs : startOrder < other.startOrder;
    }
}
