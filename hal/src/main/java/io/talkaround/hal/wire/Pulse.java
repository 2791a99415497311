package io.talkaround.hal.wire;

import io.talkaround.hal.HalException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Shows the watchdog that a thread goes round while it waits, and ends its waits at power-off. */
public final class Pulse {
    /** No wait is longer, because a blocked serial read cannot be woken without closing the port. */
    static final long LONGEST_WAIT_MS = 1000;

    private final AtomicLong beats = new AtomicLong();
    private volatile boolean stopped;

    public static long nowMs() {
        return System.nanoTime() / 1_000_000;
    }

    public long beats() {
        return beats.get();
    }

    public void stop() {
        stopped = true;
    }

    public boolean isStopped() {
        return stopped;
    }

    /** Ends early at power-off. */
    public void sleep(long ms) {
        long endMs = nowMs() + ms;
        while (!stopped && nowMs() < endMs) LockSupport.parkNanos(slice(endMs - nowMs()) * 1_000_000L);
    }

    /** Before each read: how long it may block. */
    int beforeRead(long timeoutMs) throws HalException {
        if (stopped) throw new HalException("The radio is being switched off.");
        return slice(timeoutMs);
    }

    private int slice(long ms) {
        beats.incrementAndGet();
        return (int) Math.max(0, Math.min(ms, LONGEST_WAIT_MS));
    }
}
