package io.talkaround.hil.sim;

import java.math.BigDecimal;

/**
 * All that decides a run.
 *
 * @param loss the chance that one radio misses one packet
 * @param duplication the chance that a packet goes out a second time, late
 * @param delayMs the longest that a packet is on its way
 * @param partitions how often in a minute the group splits, on average
 * @param restarts how often in a minute some radio loses power, on average
 */
record Scenario(
        long seed,
        int radios,
        double minutes,
        double loss,
        double duplication,
        int delayMs,
        double partitions,
        double restarts) {

    /** The command that repeats this run. */
    String command() {
        return "talkaround sim --seed " + seed + " --radios " + radios + " --minutes " + plain(minutes) + " --loss "
                + plain(loss) + " --duplication " + plain(duplication) + " --delay " + delayMs + " --partitions "
                + plain(partitions) + " --restarts " + plain(restarts);
    }

    static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
