package io.talkaround.flash.boot;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Judges one run of the firmware by what it notifies, and when. Times are from a monotonic clock. */
final class Vitals {
    private static final String HEALTH = "X_TALKAROUND_HEALTH=";
    private static final String MISSING = "X_TALKAROUND_MISSING=";
    private static final String CANNOT_START = "X_TALKAROUND_CANNOT_START=";

    private final Patience patience;
    private long heardNs;
    private long readyNs;
    private boolean ready;
    private boolean stopping;
    private boolean proved;
    private String complaint = "";
    private String status = "";

    private final Set<String> excused;
    private List<String> missing = List.of();
    private String obstacle = "";

    /** When a part was last found missing, or else when the radio became ready. */
    private long wholeNs;

    /** {@code excused} are the parts that it need not have. */
    Vitals(Patience patience, Set<String> excused, long startNs) {
        this.excused = excused;
        this.patience = patience;
        heardNs = startNs;
    }

    void hear(String assignment, long nowNs) {
        if (assignment.equals("READY=1") && !ready) {
            ready = true;
            readyNs = nowNs;
            wholeNs = nowNs;
            heardNs = nowNs;
        } else if (assignment.equals("WATCHDOG=1") && ready) {
            heardNs = nowNs;
        } else if (assignment.equals("STOPPING=1")) {
            stopping = true;
            heardNs = nowNs;
        } else if (assignment.equals(HEALTH + "ok")) {
            complaint = "";
            proved |= ready
                    && missing.isEmpty()
                    && nowNs - wholeNs >= patience.trial().toNanos();
        } else if (assignment.startsWith(HEALTH)) {
            complaint = assignment.substring(HEALTH.length());
        } else if (assignment.startsWith(MISSING)) {
            missing = Stream.of(assignment.substring(MISSING.length()).split(", ", -1))
                    .filter(part -> !part.isEmpty() && !excused.contains(part))
                    .toList();
            if (!missing.isEmpty()) wholeNs = nowNs;
        } else if (assignment.startsWith(CANNOT_START)) {
            obstacle = assignment.substring(CANNOT_START.length());
        } else if (assignment.startsWith("STATUS=")) {
            status = " (" + assignment.substring("STATUS=".length()) + ")";
        }
    }

    boolean isReady() {
        return ready;
    }

    Duration readyFor(long nowNs) {
        return ready ? Duration.ofNanos(nowNs - readyNs) : Duration.ZERO;
    }

    /** The parts of the board that it runs without. */
    List<String> missing() {
        return missing;
    }

    /** What the machine lacks, if that has kept it from starting. */
    Optional<String> obstacle() {
        return ready || obstacle.isEmpty() ? Optional.empty() : Optional.of(obstacle);
    }

    /** Whether a trial has had its time, and only a missing part keeps it from its verdict. */
    boolean isWaiting(long nowNs) {
        return !missing.isEmpty() && readyFor(nowNs).compareTo(patience.verdict()) >= 0;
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
        long sinceNs = complaint.isEmpty() ? wholeNs : readyNs;
        if (!ready || proved || nowNs - sinceNs < patience.verdict().toNanos()) return Optional.empty();
        return Optional.of(
                complaint.isEmpty() ? "it never reported its health" : "it failed its health check: " + complaint);
    }
}
