package io.talkaround.flash.boot;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A trial that lacks a device is neither passed nor failed. But the update may name a device that will never come, so
 * what ran before stands in meanwhile, and the trial is tried again now and then. All this lasts until power-off.
 */
final class Postponement {
    /** How long the stand-in runs before each new try, after the first. Each try costs the radio two restarts. */
    private static final List<Duration> LATER =
            List.of(Duration.ofMinutes(2), Duration.ofMinutes(20), Duration.ofHours(2));

    private final Patience patience;
    private boolean standsIn;
    private int tries;
    private Set<String> excused = Set.of();

    /** Why the stand-in last stopped; null if it has not. */
    private @Nullable String standInFailure;

    Postponement(Patience patience) {
        this.patience = patience;
    }

    /** Whether the next start is the stand-in's. */
    boolean standsIn() {
        return standsIn;
    }

    /** The parts that the stand-in lacks too. Their absence is not the update's doing. */
    Set<String> excused() {
        return excused;
    }

    /** A stand-in that the same thing has stopped would be of no use. */
    void onTrialCannotStart(String obstacle) {
        standsIn = !obstacle.equals(standInFailure);
    }

    /** Returns whether the trial, which runs without some part, is to make way. */
    boolean onTrialWaiting() {
        standsIn = standInFailure == null;
        return standsIn;
    }

    void onStandInFailed(String why) {
        standInFailure = why;
        standsIn = false;
    }

    /** Returns whether the stand-in is to make way. */
    boolean onStandInRunning(Duration readyFor, List<String> missing) {
        if (tries > LATER.size() || readyFor.compareTo(tries == 0 ? patience.verdict() : LATER.get(tries - 1)) < 0)
            return false;
        tries++;
        excused = Set.copyOf(missing);
        standInFailure = null;
        standsIn = false;
        return true;
    }
}
