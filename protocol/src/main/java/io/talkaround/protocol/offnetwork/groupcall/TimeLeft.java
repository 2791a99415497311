package io.talkaround.protocol.offnetwork.groupcall;

import io.talkaround.protocol.time.Timer;
import java.util.concurrent.TimeUnit;

/**
 * TFG6, TFG13 and TFG14 are what is left of a limit since a time in the call's announcement (10.2.2.4.1.2, 10.2.3.4.1).
 * A late entry and a wrong clock look alike, so their expiry ends nothing that this radio has not itself known for the
 * whole limit.
 */
final class TimeLeft {
    /** Nobody announces what has long run out, so such a time comes from a clock that disagrees with ours. */
    private static final long CLOCKS_DISAGREE_SECONDS = 60;

    /** Times on the air count whole seconds. */
    private static final long ROUNDING_NS = 1_000_000_000;

    private TimeLeft() {}

    static long ns(Timer limit, long sinceUtcSeconds, long nowUtcSeconds) {
        long elapsed = nowUtcSeconds - sinceUtcSeconds;
        if (elapsed < 0 || elapsed > TimeUnit.NANOSECONDS.toSeconds(limit.valueNs()) + CLOCKS_DISAGREE_SECONDS) {
            return limit.valueNs();
        }
        return Math.max(0, limit.valueNs() - TimeUnit.SECONDS.toNanos(elapsed));
    }

    static boolean hasRunOut(Timer limit, long sinceUtcSeconds, long nowUtcSeconds) {
        return nowUtcSeconds - sinceUtcSeconds >= TimeUnit.NANOSECONDS.toSeconds(limit.valueNs());
    }

    /** On expiry. False if the timer now runs for the rest of the limit. */
    static boolean isUp(Timer limit, long knownSinceNs, long nowNs) {
        if (nowNs - knownSinceNs >= limit.valueNs() - ROUNDING_NS) return true;
        limit.startUntil(knownSinceNs + limit.valueNs());
        return false;
    }
}
