package io.talkaround.hil.sim;

import org.jspecify.annotations.Nullable;

/**
 * Checks {@link Invariant#USERS_TOLD} for one radio, from the packets that really reached it. A clash is a packet of
 * another talker while the radio talks itself, or, while it listens, one that follows a packet of another who is still
 * talking.
 */
final class Warnings {
    /** A second of overlap for a talker on a clear link, and half that for a listener. */
    private static final int CLASHES_TO_NOTICE = 50;

    /** Clashes further apart than this belong to different overlaps. */
    private static final long SAME_OVERLAP_NS = Agenda.SECOND;

    /** A warning this fresh when an overlap begins is still in the user's ears. */
    private static final long WARNING_LASTS_NS = 2 * Agenda.SECOND;

    private final Run run;
    private final Station station;
    private @Nullable Station lastSender;
    private int clashes;
    private long firstClashNs;
    private long lastClashNs;
    private long warnedNs = Long.MIN_VALUE;

    Warnings(Run run, Station station) {
        this.run = run;
        this.station = station;
    }

    void onWarned() {
        warnedNs = run.nowNs();
        run.figures().count(Figures.Count.TWO_TALKER_WARNINGS);
    }

    /** A listener who starts to talk over somebody needs telling afresh. */
    void onRoleChanged() {
        clashes = 0;
    }

    void onSpeechFrom(Station sender) {
        boolean talking = station.talksToGroup();
        boolean clash = talking || (lastSender != null && lastSender.ssrc != sender.ssrc && lastSender.talksToGroup());
        lastSender = sender;
        if (!clash) return;
        if (run.nowNs() - lastClashNs > SAME_OVERLAP_NS) clashes = 0;
        lastClashNs = run.nowNs();
        if (clashes++ == 0) firstClashNs = lastClashNs;
        if (clashes == CLASHES_TO_NOTICE && warnedNs < firstClashNs - WARNING_LASTS_NS) {
            run.report(
                    Invariant.USERS_TOLD,
                    station,
                    "radio " + sender.number + " has talked over " + (talking ? "it" : "another") + " since "
                            + Agenda.seconds(firstClashNs) + " s, and its user has not been told");
        }
    }
}
