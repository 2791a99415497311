package io.talkaround.hil.sim;

import java.util.SplittableRandom;

/** A seeded source of chance. Each part of a run has its own, so that one part's draws do not shift another's. */
record Dice(SplittableRandom random) {
    Dice split() {
        return new Dice(random.split());
    }

    boolean chance(double probability) {
        return probability > 0 && random.nextDouble() < probability;
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    /** Nanoseconds, evenly spread between two times in milliseconds. */
    long between(long fromMs, long toMs) {
        return random.nextLong(fromMs * Agenda.MS, toMs * Agenda.MS + 1);
    }

    /** The wait for the next event of a Poisson process, cut off at a year so that times cannot overflow. */
    long untilNext(double perMinute) {
        double minutes = -StrictMath.log(1 - random.nextDouble()) / perMinute;
        return (long) (Math.min(minutes, 525_600) * Agenda.MINUTE);
    }
}
