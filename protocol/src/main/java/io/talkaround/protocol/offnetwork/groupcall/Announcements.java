package io.talkaround.protocol.offnetwork.groupcall;

import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;

/** When a member of a call announces it: timer TFG2 and the probe response flag (TS 24.379 10.2.2.4.1.1, 10.2.2.4.4). */
final class Announcements {
    /** However short a refresh interval another radio announces, this one will not flood the link. */
    private static final int SHORTEST_REFRESH_MS = 500;

    /** Sends GROUP CALL ANNOUNCEMENT. */
    interface Sender {
        void announce(boolean answersProbe);
    }

    final Timer tfg2;
    private final RandomGenerator random;
    private final Sender sender;
    private final Timers timers;
    private long heardNs;
    private int refreshMs;
    private boolean probeResponse;

    Announcements(Timers timers, RandomGenerator random, Sender sender) {
        this.random = random;
        this.timers = timers;
        this.sender = sender;
        tfg2 = timers.timer(TimerName.TFG2, this::onTfg2Expired);
    }

    boolean probeResponse() {
        return probeResponse;
    }

    void start(int refreshIntervalMs) {
        refreshMs = Math.max(SHORTEST_REFRESH_MS, refreshIntervalMs);
        onHeard();
        startPeriod();
    }

    /** 10.2.2.4.2.3. */
    void onProbe() {
        if (probeResponse) return;
        probeResponse = true;
        tfg2.startFor((long) (random.nextDouble() * TimeUnit.SECONDS.toNanos(1) / 12)); // 10.2.2.4.1.1.2
    }

    /** 10.2.2.4.4.2: another member has said what this one would, and that serves for all. */
    void onSaidByAnother(Announcement heard) {
        if (!probeResponse || heard.probeResponse()) startPeriod();
    }

    /** Whether another member has announced the call so lately that it is still theirs too. */
    boolean isKeptUpByAnother() {
        return timers.nowNs() - heardNs < 3 * TimeUnit.MILLISECONDS.toNanos(refreshMs);
    }

    void onHeard() {
        heardNs = timers.nowNs();
    }

    /** 10.2.2.4.4.1. */
    private void onTfg2Expired() {
        sender.announce(probeResponse);
        startPeriod();
    }

    /** 10.2.2.4.1.1.1. */
    private void startPeriod() {
        tfg2.startFor((long) (TimeUnit.MILLISECONDS.toNanos(refreshMs) * (2 + 2 * random.nextDouble()) / 3));
        probeResponse = false;
    }
}
