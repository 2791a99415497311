package io.talkaround.hil.catalogue;

import io.talkaround.hil.nist.NistCases;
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

    /** Nothing touches the rig until a case is run. */
    public static List<Case> on(Rig rig) {
        List<Case> cases = new ArrayList<>();
        for (String name : List.of("6.1.1.1", "6.1.1.20")) cases.add(network(name, Case.Origin.STANDARD, rig));
        cases.add(direct("7.1.1", Case.Origin.STANDARD, rig, "7.1.1.txt"));
        for (String name : List.of("ours-group", "ours-broadcast", "ours-private", "ours-alert"))
            cases.add(direct(name, Case.Origin.OURS, rig, name + ".txt", "ours-contents.txt"));
        cases.add(network("ours-invited", Case.Origin.OURS, rig));
        cases.addAll(NistCases.all());
        return List.copyOf(cases);
    }

    private static Case direct(String name, Case.Origin origin, Rig rig, String... files) {
        StepTable table = StepTable.load(Catalogue.class, files);
        return of(name, origin, table, () -> RealTimeBench.offNetwork(rig, table));
    }

    private static Case network(String name, Case.Origin origin, Rig rig) {
        StepTable table = StepTable.load(Catalogue.class, "network.txt", name + ".txt");
        return of(name, origin, table, () -> RealTimeBench.onNetwork(rig, table));
    }

    private static Case of(String name, Case.Origin origin, StepTable table, Supplier<Bench> bench) {
        return new Case(
                name, table.text("title"), table.text("source"), origin, () -> StepRunner.run(table, bench.get()));
    }
}
