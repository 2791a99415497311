package io.talkaround.protocol.offnetwork.presence;

import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.time.Timers;

/**
 * Tells a live report from a recording, among radios that do not agree on the time. Each counts seconds from its own time
 * of day, and jumps forward to any later count that it hears. A live radio thus catches up, and a recording never does.
 */
final class TeamClock {
    private static final long TOLERANCE_SECONDS = 10;
    /** Or the rounding of two radios would drive each other's clock on. */
    private static final long SLACK_SECONDS = 2;

    private static final long MOST_SECONDS = 0xFFFF_FFFFL;

    private final Host host;
    private final Timers timers;
    private long offsetSeconds = Long.MIN_VALUE;

    TeamClock(Host host, Timers timers) {
        this.host = host;
        this.timers = timers;
    }

    long seconds() {
        catchUp(host.nowUtcSeconds());
        return Math.min(monotonicSeconds() + offsetSeconds, MOST_SECONDS);
    }

    /** For a report that is authentic. */
    boolean admits(long theirs) {
        catchUp(theirs);
        return theirs >= seconds() - TOLERANCE_SECONDS;
    }

    private void catchUp(long seconds) {
        if (seconds - monotonicSeconds() > offsetSeconds + SLACK_SECONDS) offsetSeconds = seconds - monotonicSeconds();
    }

    private long monotonicSeconds() {
        return timers.nowNs() / 1_000_000_000;
    }
}
