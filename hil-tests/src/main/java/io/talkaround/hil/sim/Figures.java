package io.talkaround.hil.sim;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one or more runs have measured and found. */
final class Figures {
    enum Count {
        PRESSES,
        QUEUED,
        DENIED,
        UPGRADES,
        ALERTS,
        BROADCASTS,
        PRIVATE_CALLS,
        HANG_UPS,
        TWO_TALKER_WARNINGS,
        PARTITIONS,
        RESTARTS,
        PACKETS_SENT,
        PACKETS_RECEIVED,
        PACKETS_LOST
    }

    /** From a press in the group call to the grant, where the request was not queued. */
    final Times access = new Times();

    /** From a press to the offer of the floor, where it was. */
    final Times queueWait = new Times();

    /** For how long several calls went on within range of each other. */
    final Times merge = new Times();

    /** From a Floor Release that a listener has missed, until it counts that burst as over. */
    final Times lostRelease = new Times();

    final CrossingFigures crossing = new CrossingFigures();

    private final Map<FirstWords.Burst, WordCount> firstWords = new EnumMap<>(FirstWords.Burst.class);
    private final long[] counts = new long[Count.values().length];
    private final List<Violation> violations = new ArrayList<>();
    private final Set<Invariant> brokenInThisRun = EnumSet.noneOf(Invariant.class);
    private long frames;
    private long framesWithTalker;
    private long framesWithTwoTalkers;
    private long longestOverlapNs;

    WordCount wordsOf(FirstWords.Burst burst) {
        return firstWords.computeIfAbsent(burst, unused -> new WordCount());
    }

    void beginRun() {
        brokenInThisRun.clear();
    }

    @SuppressWarnings("EnumOrdinal") // counted for every packet
    void count(Count what) {
        counts[what.ordinal()]++;
    }

    @SuppressWarnings("EnumOrdinal")
    long countOf(Count what) {
        return counts[what.ordinal()];
    }

    /** One frame's time has passed; {@code overlapNs} is for how long there have been two talkers by now. */
    void addFrame(boolean hasTalker, long overlapNs) {
        frames++;
        if (hasTalker) framesWithTalker++;
        if (overlapNs > 0) framesWithTwoTalkers++;
        longestOverlapNs = Math.max(longestOverlapNs, overlapNs);
    }

    /** Keeps the first of each kind in a run: the rest mostly follow from it. */
    void add(Violation violation) {
        if (brokenInThisRun.add(violation.invariant())) violations.add(violation);
    }

    List<Violation> violations() {
        return violations;
    }

    double talkShare() {
        return (double) framesWithTalker / Math.max(1, frames);
    }

    double twoTalkerShare() {
        return (double) framesWithTwoTalkers / Math.max(1, frames);
    }

    long longestOverlapNs() {
        return longestOverlapNs;
    }
}
