package io.talkaround.hil.sim;

/** What one or more runs with gateways have measured. */
final class CrossingFigures {
    /** From the loss of the active gateway, or of its coverage, until another one in range is active. */
    final Times takeover = new Times();

    /** For how long two gateways in range of each other were both active. */
    final Times twoActive = new Times();

    /** From when users talk on both sides at once, until one of them is told to stop. */
    final Times refusal = new Times();

    final Share firstFrames = new Share(), allFrames = new Share();

    long outages;

    /** Frames that were heard twice or sent back within the tolerances of {@link Frames}. */
    long doubledFrames;

    /** Alerts that were still at the server when all users had cancelled theirs. */
    long leftToTheDispatcher;

    /** Of the frames that had a gateway to cross by, those that were played on the far side. */
    static final class Share {
        long count, crossed;

        void add(boolean hasCrossed) {
            count++;
            if (hasCrossed) crossed++;
        }

        double value() {
            return (double) crossed / Math.max(1, count);
        }
    }
}
