package io.talkaround.hil.catalogue;

import io.talkaround.hil.flashcase.FlashCase;
import io.talkaround.hil.nist.NistCases;
import io.talkaround.hil.realtime.Protection;
import io.talkaround.hil.realtime.RealTimeBench;
import io.talkaround.hil.result.Case;
import io.talkaround.hil.rig.Rig;
import io.talkaround.hil.steptable.Bench;
import io.talkaround.hil.steptable.StepRunner;
import io.talkaround.hil.steptable.StepTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The cases that {@code hil} knows. */
public final class Catalogue {
    private Catalogue() {}

    /** As the standard has it: protection on-network, and none off-network. */
    public static List<Case> on(Rig rig) {
        return on(rig, Protection.SRTP, Protection.NONE);
    }

    /** Nothing touches the rig until a case is run. */
    public static List<Case> on(Rig rig, Protection onNetwork, Protection offNetwork) {
        List<Case> cases = new ArrayList<>();
        for (String name : List.of("6.1.1.1", "6.1.1.20"))
            cases.add(network(name, Case.Origin.STANDARD, rig, onNetwork));
        cases.add(direct("7.1.1", Case.Origin.STANDARD, rig, offNetwork, "7.1.1.txt"));
        for (String name : List.of("ours-group", "ours-broadcast", "ours-private", "ours-alert"))
            cases.add(direct(name, Case.Origin.OURS, rig, offNetwork, name + ".txt", "ours-contents.txt"));
        cases.add(network("ours-invited", Case.Origin.OURS, rig, onNetwork));
        cases.add(FlashCase.CASE);
        cases.addAll(NistCases.all());
        return List.copyOf(cases);
    }

    private static Case direct(String name, Case.Origin origin, Rig rig, Protection protection, String... files) {
        StepTable table = StepTable.load(Catalogue.class, protection.word(), List.of(files));
        return of(name, origin, table, () -> RealTimeBench.offNetwork(rig, table, protection));
    }

    private static Case network(String name, Case.Origin origin, Rig rig, Protection protection) {
        StepTable table = StepTable.load(Catalogue.class, protection.word(), List.of("network.txt", name + ".txt"));
        return of(name, origin, table, () -> RealTimeBench.onNetwork(rig, table, protection));
    }

    private static Case of(String name, Case.Origin origin, StepTable table, Supplier<Bench> bench) {
        return new Case(
                name, table.text("title"), table.text("source"), origin, () -> StepRunner.run(table, bench.get()));
    }
}
