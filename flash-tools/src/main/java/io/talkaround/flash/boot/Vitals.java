package io.talkaround.flash.boot;

import java.time.Duration;
import java.util.Optional;

/** Judges one run of the firmware by what it notifies, and when. Times are from a monotonic clock. */
final class Vitals {
    private static final String HEALTH = "X_TALKAROUND_HEALTH=";

    private final Patience patience;
    private long heardNs;
    private long readyNs;
    private boolean ready;
    private boolean stopping;
    private boolean proved;
    private String complaint = "";
    private String status = "";

    Vitals(Patience patience, long startNs) {
        this.patience = patience;
        heardNs = startNs;
    }

    void hear(String assignment, long nowNs) {
        if (assignment.equals("READY=1") && !ready) {
            ready = true;
            readyNs = nowNs;
            heardNs = nowNs;
        } else if (assignment.equals("WATCHDOG=1") && ready) {
            heardNs = nowNs;
        } else if (assignment.equals("STOPPING=1")) {
            stopping = true;
            heardNs = nowNs;
        } else if (assignment.equals(HEALTH + "ok")) {
            complaint = "";
            proved |= ready && nowNs - readyNs >= patience.trial().toNanos();
        } else if (assignment.startsWith(HEALTH)) {
            complaint = assignment.substring(HEALTH.length());
        } else if (assignment.startsWith("STATUS=")) {
            status = " (" + assignment.substring("STATUS=".length()) + ")";
        }
    }

    boolean isReady() {
        return ready;
    }

    boolean hasProvedItself() {
        return proved;
    }

    /** Whether an exit with status 0 is the user's wish. */
    boolean isSwitchingOff() {
        return ready && stopping;
    }

    Optional<String> hang(long nowNs) {
        Duration limit = ready ? patience.watchdog() : patience.start();
        if (nowNs - heardNs < limit.toNanos()) return Optional.empty();
        return Optional.of(ready ? "it hung" + status : "it was not ready after " + limit.toSeconds() + " s");
    }

    /** A check may fail at first, while a device comes up. */
    Optional<String> failedTrial(long nowNs) {
        if (!ready
                || proved
                || nowNs - readyNs < patience.trial().plus(patience.watchdog()).toNanos()) return Optional.empty();
        return Optional.of(
                complaint.isEmpty() ? "it never reported its health" : "it failed its health check: " + complaint);
    }
}
