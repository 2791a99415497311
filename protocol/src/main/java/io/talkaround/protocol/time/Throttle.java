package io.talkaround.protocol.time;

import java.time.Duration;

/** Admits a burst, and after that a steady rate. */
public final class Throttle {
    private final long intervalNs;
    private final long burstNs;
    private long freeAtNs = Long.MIN_VALUE;

    public Throttle(int burst, Duration thenEvery) {
        intervalNs = thenEvery.toNanos();
        burstNs = burst * intervalNs;
    }

    public boolean admits(long nowNs) {
        long nextNs = Math.max(freeAtNs, nowNs) + intervalNs;
        if (nextNs - nowNs > burstNs) return false;
        freeAtNs = nextNs;
        return true;
    }
}
