package io.talkaround.firmware.state;

import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;

/** Spares the card: a few writes may follow each other closely, and then one in each period. For the core. */
public final class WritePace {
    private static final int BURST = 10;
    private static final long PERIOD_NS = 30_000_000_000L;
    private static final long URGENT_PERIOD_NS = 1_000_000_000;

    private final Timers timers;
    private final Timer timer;
    private final Runnable write;
    private long dueNs;

    /** When the whole burst will be allowed again. */
    private long restedNs = Long.MIN_VALUE / 2;

    private long lastNs = Long.MIN_VALUE / 2;

    public WritePace(Timers timers, Runnable write) {
        this.timers = timers;
        this.write = write;
        timer = timers.timer("write", Duration.ZERO, this::onDue);
    }

    /** Asks for a write, no sooner than the delay unless one is due already. */
    public void ask(long delayNs) {
        by(Math.max(timers.nowNs() + delayNs, allowedNs()));
    }

    /** Asks for a write within a second. */
    public void hurry() {
        by(Math.max(timers.nowNs(), Math.min(allowedNs(), lastNs + URGENT_PERIOD_NS)));
    }

    private long allowedNs() {
        return restedNs - (BURST - 1) * PERIOD_NS;
    }

    private void by(long timeNs) {
        if (timer.isRunning() && dueNs <= timeNs) return;
        dueNs = timeNs;
        timer.startUntil(timeNs);
    }

    private void onDue() {
        lastNs = timers.nowNs();
        restedNs = Math.min(Math.max(restedNs, lastNs) + PERIOD_NS, lastNs + BURST * PERIOD_NS);
        write.run();
    }
}
