package io.talkaround.hil.sim;

import io.talkaround.protocol.config.TimerName;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who is sending speech in the group call. Measures the overlap, and checks {@link Invariant#ONE_TALKER}. */
final class OverlapWatch {
    /** T206 and T207 at their defaults, and a second of grace. */
    static final long LONGEST_BURST_NS = TimerName.T206
            .defaultValue()
            .plus(TimerName.T207.defaultValue())
            .plusSeconds(1)
            .toNanos();

    /** Clause 7 ends an overlap only by ending a burst, and a third talker may have joined in by then. */
    private static final long LONGEST_OVERLAP_NS = 2 * LONGEST_BURST_NS;

    private final Run run;
    private final List<Station> talking = new ArrayList<>();
    private long overlapNs;

    OverlapWatch(Run run) {
        this.run = run;
    }

    void add(Station station) {
        talking.add(station);
    }

    void remove(Station station) {
        talking.remove(station);
    }

    /** Called once in every speech frame. Talkers on different islands are not in each other's way. */
    void sample(boolean measured) {
        Station second = secondTalker();
        overlapNs = second == null ? 0 : overlapNs + Station.FRAME_NS;
        if (second != null && overlapNs > LONGEST_OVERLAP_NS) {
            run.report(
                    Invariant.ONE_TALKER,
                    second,
                    "it is one of several talkers, and there have been several for " + Agenda.seconds(overlapNs)
                            + " s");
        }
        if (measured) run.figures().addFrame(!talking.isEmpty(), overlapNs);
    }

    private @Nullable Station secondTalker() {
        for (int second = 1; second < talking.size(); second++) {
            for (int first = 0; first < second; first++) {
                if (run.air().inRange(talking.get(first), talking.get(second))) return talking.get(second);
            }
        }
        return null;
    }
}
