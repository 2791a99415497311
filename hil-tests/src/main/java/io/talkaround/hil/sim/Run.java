package io.talkaround.hil.sim;

import java.io.PrintWriter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the parts of one run share.
 *
 * @param trace where to write each thing that happens, if anywhere
 */
record Run(
        Scenario scenario,
        Defect defect,
        Agenda agenda,
        Air air,
        Figures figures,
        @Nullable PrintWriter trace) {
    long nowNs() {
        return agenda.nowNs();
    }

    void report(Invariant broken, Station station, String what) {
        figures.add(new Violation(broken, scenario, nowNs(), station.number, what));
        log(station, () -> "BREAKS " + broken.key() + ": " + what);
    }

    void log(Station station, Supplier<String> what) {
        if (trace != null) trace.println(Agenda.seconds(nowNs()) + " radio " + station.number + " " + what.get());
    }
}
