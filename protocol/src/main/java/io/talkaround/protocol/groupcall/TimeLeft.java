package io.talkaround.protocol.groupcall;

import io.talkaround.protocol.time.Timer;
import java.util.concurrent.TimeUnit;

/** TFG6, TFG13 and TFG14 are what is left of a limit since a time in the call's announcement (10.2.2.4.1.2, 10.2.3.4.1). */
final class TimeLeft {
    /**
     * Nobody announces a call, or an emergency, that has long run out. A time that says so comes from a clock that
     * disagrees with ours, and must not end the call: a radio with no battery-backed clock may think it is 1970.
     */
    private static final long CLOCKS_DISAGREE_SECONDS = 60;

    private TimeLeft() {}

    static long ns(Timer limit, long sinceUtcSeconds, long nowUtcSeconds) {
        long elapsed = nowUtcSeconds - sinceUtcSeconds;
        if (elapsed < 0 || elapsed > TimeUnit.NANOSECONDS.toSeconds(limit.valueNs()) + CLOCKS_DISAGREE_SECONDS) {
            return limit.valueNs();
        }
        return Math.max(0, limit.valueNs() - TimeUnit.SECONDS.toNanos(elapsed));
    }
}
