package io.talkaround.hil.realtime;

import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.steptable.Mismatch;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Judges timers so that a slow observer cannot fail a radio as early. A timer cannot have started before the stimulus
 * that caused it, nor after the first reaction was seen: "early" counts from the one and "late" from the other.
 */
final class Stopwatch {
    /** For what no timer governs. */
    static final Duration PATIENCE = Duration.ofSeconds(5);

    /** For what waits for a TLS handshake or for key arithmetic. */
    private static final String SLOW = "slow";

    private static final Duration PATIENCE_WITH_KEYS = Duration.ofSeconds(60);

    /** Allows for two boards' clocks. */
    private static final double EARLIEST = 0.99;

    /** When something may come. {@code rule} is empty if no timer governs it. */
    record Window(String rule, long fromNs, long earliestNs, long latestNs) {
        /** Says when it came, or throws. */
        String check(String what, long atNs) throws Mismatch {
            if (rule.isEmpty()) return "";
            String came = " after " + (Math.max(atNs, fromNs) - fromNs) / 1_000_000 + " ms";
            if (atNs >= earliestNs && atNs <= latestNs) return came;
            throw new Mismatch(what + rule, what + came + (atNs < earliestNs ? ", too early" : ", too late"));
        }

        String nothing() {
            return "nothing within " + (latestNs - fromNs) / 1_000_000 + " ms";
        }
    }

    private final String codeplug;
    private final Duration tolerance;
    private long stimulusNs = System.nanoTime();
    private long reactionNs = stimulusNs;
    private String running = "";
    private int periods;

    Stopwatch(String codeplug, Duration tolerance) {
        this.codeplug = codeplug;
        this.tolerance = tolerance;
    }

    /** Call it just before the rig acts on the device. */
    void stimulus() {
        stimulusNs = System.nanoTime();
        reactionNs = stimulusNs;
        running = "";
    }

    long stimulusNs() {
        return stimulusNs;
    }

    /** Notes when something came that no timer governs. */
    void reaction(long atNs) {
        reactionNs = Math.max(reactionNs, atNs);
        running = "";
    }

    /** The next expiry of the named timer; with no name, the time from now that a radio is given to react. */
    Window next(String timer) {
        if (timer.isEmpty() || timer.equals(SLOW)) {
            long nowNs = System.nanoTime();
            return new Window("", nowNs, nowNs, nowNs + (timer.isEmpty() ? PATIENCE : PATIENCE_WITH_KEYS).toNanos());
        }
        periods = timer.equals(running) ? periods + 1 : 1;
        running = timer;
        Duration due = valueOf(timer).multipliedBy(periods);
        return new Window(
                " after " + due.toMillis() + " ms (" + (periods == 1 ? "" : periods + " × ") + timer + ")",
                reactionNs,
                stimulusNs + (long) (EARLIEST * (double) due.toNanos()),
                reactionNs + due.plus(tolerance).toNanos());
    }

    /** The rig's own deadlines: to miss one is no fault of the radio. */
    void requireWithin(String timer, long sinceNs) throws BrokenRig {
        Duration taken = Duration.ofNanos(System.nanoTime() - sinceNs);
        if (taken.compareTo(valueOf(timer)) >= 0) {
            throw new BrokenRig("The rig took " + taken.toMillis() + " ms to act, longer than " + timer
                    + ". Run it on a machine that is less busy.");
        }
    }

    private Duration valueOf(String timer) {
        Matcher line = Pattern.compile("(?m)^" + timer + " = \"(\\w+)\"").matcher(codeplug);
        if (!line.find()) throw new IllegalArgumentException("The case gives no value for " + timer + ".");
        return duration(line.group(1));
    }

    /** Whole seconds or milliseconds, such as 2s or 40ms. */
    static Duration duration(String text) {
        long number = Long.parseLong(text.replaceFirst("m?s$", ""));
        return text.endsWith("ms") ? Duration.ofMillis(number) : Duration.ofSeconds(number);
    }
}
