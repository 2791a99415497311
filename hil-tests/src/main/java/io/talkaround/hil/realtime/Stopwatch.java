package io.talkaround.hil.realtime;

import io.talkaround.firmware.toml.Durations;
import io.talkaround.firmware.toml.TextFile;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.steptable.Mismatch;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Judges timers. A timer cannot have started before the stimulus that caused it, nor after the device's reaction: "early"
 * counts from the one and "late" from the other. What the rig's own delays could explain is neither a pass nor a failure.
 */
final class Stopwatch {
    /** For what no timer governs. */
    static final Duration PATIENCE = Duration.ofSeconds(5);

    /** For what waits for a TLS handshake or for key arithmetic. */
    private static final String SLOW = "slow";

    private static final Duration PATIENCE_WITH_KEYS = Duration.ofSeconds(60);

    /** Allows for two boards' clocks. */
    private static final double EARLIEST = 0.99;

    /** Unless the rig file has a tolerance, it is this part of the time, and at least one frame of speech. */
    private static final int TOLERANCE_PERCENT = 10;

    private static final long LEAST_TOLERANCE_NS = 20_000_000;

    /** What is late is still waited for, to tell how late it is. */
    private static final long LINGER_NS = 750_000_000;

    /** The delays that are the machine's and not the radio's. */
    interface Delays {
        void reset();

        /** How long the device has been held up since the reset. */
        long ofTheDeviceNs();

        /** The same, with the rig and the other side. */
        long ofAllNs();
    }

    /** What shows that the device has reacted, from the vaguest to the most exact. */
    enum Sign {
        NONE,
        STATE,
        EVENT,
        PACKET
    }

    /** When something may come. */
    final class Window {
        private final String rule;
        private final Moment from;
        private final long periodNs;
        private final long dueNs;
        private final long toleranceNs;

        private Window(String rule, Moment from, long periodNs, long dueNs, long toleranceNs) {
            this.rule = rule;
            this.from = from;
            this.periodNs = periodNs;
            this.dueNs = dueNs;
            this.toleranceNs = toleranceNs;
        }

        /** Empty if no timer governs it. */
        String rule() {
            return rule;
        }

        /** When to stop waiting. */
        long latestNs() {
            return from.latestNs() + dueNs + (rule.isEmpty() ? 0 : toleranceNs + LINGER_NS);
        }

        /** Says when it came, or throws. */
        String check(String what, Sign by, Moment at) throws Mismatch, BrokenRig {
            if (rule.isEmpty()) return "";
            String came = " after " + ms(Math.max(0, at.latestNs() - from.latestNs()));
            if (at.latestNs() - stimulusNs < (long) (EARLIEST * (double) dueNs))
                throw new Mismatch(what + rule, what + came + ", too early");
            long leastLateNs = at.earliestNs() - from.latestNs() - dueNs;
            long mostLateNs = at.latestNs() - from.earliestNs() - dueNs;
            if (leastLateNs >= -toleranceNs && mostLateNs <= toleranceNs) return came;
            // The moment of a packet already allows for the rig's delays.
            long heldUpNs = by == Sign.PACKET ? delays.ofTheDeviceNs() : delays.ofAllNs();
            if (leastLateNs - heldUpNs > toleranceNs) throw new Mismatch(what + rule, what + came + ", too late");
            throw undecided(what, what + came + ", give or take " + ms(mostLateNs - leastLateNs), heldUpNs);
        }

        /** Something else has come. A radio that is held up for a whole period rightly leaves out a repeat. */
        Mismatch other(String what, String came) throws BrokenRig {
            return unlessHeldUp(
                    rule.isEmpty() ? dueNs / 2 : Math.min(periodNs, LINGER_NS), delays.ofTheDeviceNs(), what, came);
        }

        Mismatch nothing(String what) throws BrokenRig {
            long limitNs = rule.isEmpty() ? dueNs / 2 : LINGER_NS;
            return unlessHeldUp(limitNs, delays.ofAllNs(), what, "nothing within " + ms(latestNs() - from.latestNs()));
        }

        private Mismatch unlessHeldUp(long limitNs, long heldUpNs, String what, String came) throws BrokenRig {
            if (heldUpNs >= limitNs) throw undecided(what, came, heldUpNs);
            return new Mismatch(what + rule, came);
        }

        private BrokenRig undecided(String what, String came, long heldUpNs) {
            return BrokenRig.busy("Expected " + what + rule + (rule.isEmpty() ? "" : ", to within " + ms(toleranceNs))
                    + "; came " + came
                    + ", while the processes were held up for " + ms(heldUpNs)
                    + ". Stop other work on it, or give the rig file a tolerance.");
        }
    }

    private final String codeplug;
    private final @Nullable Duration tolerance;
    private final Delays delays;
    private long stimulusNs = System.nanoTime();
    private Moment reaction = Moment.at(stimulusNs);
    private Sign sign = Sign.NONE;
    private String running = "";
    private int periods;

    Stopwatch(String codeplug, @Nullable Duration tolerance, Delays delays) {
        this.codeplug = codeplug;
        this.tolerance = tolerance;
        this.delays = delays;
    }

    /** Call it just before the rig acts on the device. */
    void stimulus() {
        delays.reset();
        stimulusNs = System.nanoTime();
        reaction = Moment.at(stimulusNs);
        sign = Sign.NONE;
        running = "";
    }

    long stimulusNs() {
        return stimulusNs;
    }

    /** Notes when something came that no timer governs. Timers count from the latest of the most exact kind. */
    void reaction(Sign by, Moment at) {
        if (by.compareTo(sign) < 0 || at.latestNs() < stimulusNs) return;
        // Only a packet is timed where it arrives. The rest may have waited for the rig.
        long earliestNs = at.earliestNs() - (by == Sign.PACKET ? 0 : delays.ofAllNs());
        reaction = new Moment(Math.max(stimulusNs, earliestNs), at.latestNs());
        sign = by;
        running = "";
    }

    /** The next expiry of the named timer; with no name, the time from now that a radio is given to react. */
    Window next(String timer) {
        if (timer.isEmpty() || timer.equals(SLOW)) {
            Duration patience = timer.isEmpty() ? PATIENCE : PATIENCE_WITH_KEYS;
            return new Window("", Moment.at(System.nanoTime()), 0, patience.toNanos(), 0);
        }
        periods = timer.equals(running) ? periods + 1 : 1;
        running = timer;
        long periodNs = valueOf(timer).toNanos();
        long dueNs = periods * periodNs;
        return new Window(
                " after " + ms(dueNs) + " (" + (periods == 1 ? "" : periods + " × ") + timer + ")",
                reaction,
                periodNs,
                dueNs,
                tolerance != null
                        ? tolerance.toNanos()
                        : Math.max(LEAST_TOLERANCE_NS, dueNs / 100 * TOLERANCE_PERCENT));
    }

    /** The rig's own deadlines: to miss one is no fault of the radio. */
    void requireWithin(String timer, long sinceNs) throws BrokenRig {
        long takenNs = System.nanoTime() - sinceNs;
        if (takenNs >= valueOf(timer).toNanos())
            throw BrokenRig.busy("The rig took " + ms(takenNs) + " to act, longer than " + timer + ".");
    }

    private static String ms(long ns) {
        return ns / 1_000_000 + " ms";
    }

    /** The firmware's own default would be no check of it, so the case has to set the timer. */
    Duration valueOf(String timer) {
        Matcher line = Pattern.compile("(?mi)^" + Pattern.quote(timer) + " *= *[\"']([^\"']*)")
                .matcher(codeplug);
        if (!line.find()) {
            throw new IllegalArgumentException(
                    TextFile.quote(timer)
                            + " is not a timer that the case sets. Name one that is under [timers] in its section \"codeplug\".");
        }
        return duration(line.group(1));
    }

    static Duration duration(String text) {
        try {
            return Durations.parse(text, Duration.ofMillis(1), Duration.ofHours(24));
        } catch (IllegalArgumentException refusal) {
            throw new IllegalArgumentException(TextFile.quote(text) + " " + refusal.getMessage(), refusal);
        }
    }
}
