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
        double restarts,
        Oddities oddities,
        Link link,
        Sides sides) {
    /**
     * @param clockErrorSeconds the most that a clock is wrong by
     * @param twins how many radios have a copy of another's codeplug
     * @param stalls how often in a minute some radio stands still, on average
     */
    record Oddities(long clockErrorSeconds, int twins, double stalls) {
        static final Oddities USUAL = new Oddities(2, 0, 0);

        private String options() {
            return equals(USUAL)
                    ? ""
                    : " --clocks " + clockErrorSeconds + " --twins " + twins + " --stalls " + plain(stalls);
        }
    }

    /**
     * @param lossRun how many packets in a row are lost, on average
     * @param hidden the chance that two radios cannot hear each other
     * @param halfDuplexMs for how long each packet deafens its sender
     * @param holdMs the time between the beacons that multicast waits for
     */
    record Link(double lossRun, double hidden, int halfDuplexMs, int holdMs) {
        static final Link PLAIN = new Link(1, 0, 0, 0);

        private String options() {
            return equals(PLAIN)
                    ? ""
                    : " --loss-run " + plain(lossRun) + " --hidden " + plain(hidden) + " --half-duplex " + halfDuplexMs
                            + " --hold " + holdMs;
        }
    }

    /**
     * @param gateways how many of the radios are gateways; with none there is no server
     * @param loss the chance that a packet of speech or floor control is lost on the way to or from the server
     * @param delayMs the longest delay that a radio's way to the server may have
     * @param outages how often in a minute some radio loses its coverage, on average
     */
    record Sides(int gateways, double loss, int delayMs, double outages) {
        static final Sides ONE = new Sides(0, 0, 0, 0);

        private String options() {
            return gateways == 0
                    ? ""
                    : " --gateways " + gateways + " --server-loss " + plain(loss) + " --server-delay " + delayMs
                            + " --outages " + plain(outages);
        }
    }

    Scenario(
            long seed,
            int radios,
            double minutes,
            double loss,
            double duplication,
            int delayMs,
            double partitions,
            double restarts,
            Oddities oddities,
            Link link) {
        this(seed, radios, minutes, loss, duplication, delayMs, partitions, restarts, oddities, link, Sides.ONE);
    }

    Scenario(
            long seed,
            int radios,
            double minutes,
            double loss,
            double duplication,
            int delayMs,
            double partitions,
            double restarts) {
        this(seed, radios, minutes, loss, duplication, delayMs, partitions, restarts, Oddities.USUAL, Link.PLAIN);
    }

    /** The command that repeats this run. */
    String command() {
        return "talkaround sim --seed " + seed + " --radios " + radios + " --minutes " + plain(minutes) + " --loss "
                + plain(loss) + " --duplication " + plain(duplication) + " --delay " + delayMs + " --partitions "
                + plain(partitions) + " --restarts " + plain(restarts) + oddities.options() + link.options()
                + sides.options();
    }

    static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
