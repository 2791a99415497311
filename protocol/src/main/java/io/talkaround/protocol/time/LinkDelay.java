package io.talkaround.protocol.time;

/**
 * Learns how long the link holds a packet, from what arrives. An access point that waits for its beacon delivers speech
 * and repeats in bunches; a plain delay shows only in late answers. Loss, jitter and pauses cause neither.
 */
public final class LinkDelay {
    private static final long MS = 1_000_000;

    /** Three Wi-Fi beacons. Nothing that arrives can raise the hold beyond this. */
    private static final long LONGEST_HOLD_NS = 310 * MS;

    /** Covers the 83 ms in which a probe is answered (TS 24.379 10.2.2.4.1.1.2). */
    private static final long TIME_TO_ANSWER_NS = 100 * MS;

    public static final long LONGEST_ROUND_TRIP_NS = 2 * LONGEST_HOLD_NS + TIME_TO_ANSWER_NS;

    private static final long SAME_BUNCH_NS = 10 * MS;
    private static final long MORE_THAN_JITTER_NS = 60 * MS;
    private static final long LATE_ANSWER_NS = 140 * MS;
    private static final long SAMPLE_NS = 62_500;
    private static final long MEMORY_NS = 600_000 * MS;
    private static final long LOSS_MEMORY_NS = 120_000 * MS;
    private static final long TALK_BURST_NS = 30_000 * MS;
    private static final long LONG_AGO = Long.MIN_VALUE / 2;

    private final Timers timers;
    private long bunchHoldNs, answerHoldNs;
    private long forgetNs = LONG_AGO, bunchNs = LONG_AGO, quickAnswerNs = LONG_AGO, lossNs = LONG_AGO;
    private long firstAskNs = LONG_AGO, lastAskNs = LONG_AGO, speechNs = LONG_AGO, repeatNs = LONG_AGO;
    private boolean holdsUnicast;
    private long talker, repeater;
    private int timestamp, length, repeats;
    private long gainNs, transitNs, leastTransitNs, mostTransitNs, evenSinceNs;

    LinkDelay(Timers timers) {
        this.timers = timers;
    }

    /** 0 unless the link is known to be slow. */
    public long holdNs() {
        return timers.nowNs() < forgetNs ? Math.max(bunchHoldNs, answerHoldNs) : 0;
    }

    public boolean isSlow() {
        return holdNs() > 0;
    }

    /** How long an answer may take; 0 unless the link is known to be slow. */
    public long roundTripNs() {
        return isSlow() ? 2 * holdNs() + TIME_TO_ANSWER_NS : 0;
    }

    /** Speech has been lost, here or at a radio that has said so. */
    public void onLoss() {
        lossNs = timers.nowNs();
    }

    public boolean isLossy() {
        return timers.nowNs() - lossNs < LOSS_MEMORY_NS;
    }

    boolean hasAnsweredQuickly() {
        return timers.nowNs() - quickAnswerNs < TALK_BURST_NS;
    }

    /** Follows one talker at a time. A transit is arrival less timestamp, so it falls all through a bunch. */
    public void onSpeech(long ssrc, int rtpTimestamp, int octets, boolean multicast) {
        long nowNs = timers.nowNs();
        long waitedNs = nowNs - speechNs;
        long spokenNs = (rtpTimestamp - timestamp) * SAMPLE_NS;
        // A talker who changes how far back its repeats go makes the timestamp jump, and the length with it.
        boolean fresh = waitedNs > LONGEST_HOLD_NS + MORE_THAN_JITTER_NS || (ssrc == talker && octets != length);
        if (!fresh && (ssrc != talker || spokenNs <= 0)) return;
        talker = ssrc;
        timestamp = rtpTimestamp;
        length = octets;
        speechNs = nowNs;
        gainNs = fresh || waitedNs > SAME_BUNCH_NS ? 0 : gainNs + spokenNs - waitedNs;
        if (gainNs >= MORE_THAN_JITTER_NS) {
            onBunch(LONGEST_ROUND_TRIP_NS); // One bunch may be a stall. The next will tell.
            holdsUnicast = !multicast;
        }
        transitNs = fresh ? 0 : transitNs + waitedNs - spokenNs;
        leastTransitNs = Math.min(leastTransitNs, transitNs);
        mostTransitNs = Math.max(mostTransitNs, transitNs);
        if (fresh || mostTransitNs - leastTransitNs >= MORE_THAN_JITTER_NS) {
            leastTransitNs = mostTransitNs = transitNs;
            evenSinceNs = nowNs;
        } else if (bunchHoldNs > 0 && nowNs - evenSinceNs > 2 * LONGEST_HOLD_NS && (multicast || holdsUnicast)) {
            bunchHoldNs = answerHoldNs = 0;
            forgetNs = LONG_AGO;
        }
    }

    /** A message of a kind that is repeated on a timer. It is all that a talker hears, so it must last the burst. */
    public void onRepeatable(long sender) {
        if (timers.nowNs() - repeatNs > SAME_BUNCH_NS) {
            repeater = sender;
            repeats = 0;
        }
        if (sender != repeater) return;
        repeatNs = timers.nowNs();
        if (++repeats == 3) onBunch(TALK_BURST_NS);
    }

    /** The hold is the time from one bunch to the next. Until there is a next, the longest is assumed. */
    private void onBunch(long goodForNs) {
        long periodNs = timers.nowNs() - bunchNs;
        boolean another = periodNs > MORE_THAN_JITTER_NS;
        boolean regular = another && periodNs < LONGEST_ROUND_TRIP_NS;
        if (another) bunchNs = timers.nowNs();
        remember(regular ? MEMORY_NS : goodForNs);
        if (regular || bunchHoldNs == 0) bunchHoldNs = regular ? Math.min(periodNs, LONGEST_HOLD_NS) : LONGEST_HOLD_NS;
    }

    /** This radio has sent, or repeated, a message that is to be answered at once. */
    public void onAsked() {
        if (timers.nowNs() - lastAskNs > LONGEST_ROUND_TRIP_NS) firstAskNs = timers.nowNs();
        lastAskNs = timers.nowNs();
    }

    /** Any repeat may be the one answered, so the round trip lies between the times since the last and the first. */
    public void onAnswered(Timer repeat, Counter limit) {
        long atLeastNs = timers.nowNs() - lastAskNs;
        if (timers.nowNs() - firstAskNs < TIME_TO_ANSWER_NS) {
            quickAnswerNs = timers.nowNs();
            answerHoldNs = 0;
        } else if (atLeastNs > Math.max(LATE_ANSWER_NS, repeat.valueNs() * limit.limit())
                && atLeastNs < LONGEST_ROUND_TRIP_NS) {
            remember(MEMORY_NS);
            answerHoldNs = Math.max(answerHoldNs, Math.min(atLeastNs / 2, LONGEST_HOLD_NS));
        }
    }

    private void remember(long forNs) {
        if (!isSlow()) bunchHoldNs = answerHoldNs = 0;
        forgetNs = Math.max(isSlow() ? forgetNs : LONG_AGO, timers.nowNs() + forNs);
    }
}
