package io.talkaround.hil.catalogue;

import io.talkaround.hil.directmode.DirectBench;
import io.talkaround.hil.nist.NistCases;
import io.talkaround.hil.result.Case;
import io.talkaround.hil.rig.Rig;
import io.talkaround.hil.steptable.StepRunner;
import io.talkaround.hil.steptable.StepTable;
import java.util.ArrayList;
import java.util.List;

/** The cases that {@code hil} knows. */
public final class Catalogue {
    private Catalogue() {}

    /** Nothing touches the rig until a case is run. */
    public static List<Case> on(Rig rig) {
        List<Case> cases = new ArrayList<>();
        cases.add(direct("7.1.1", Case.Origin.STANDARD, rig, "7.1.1.txt"));
        for (String name : List.of("ours-group", "ours-broadcast", "ours-private", "ours-alert"))
            cases.add(direct(name, Case.Origin.OURS, rig, name + ".txt", "ours-contents.txt"));
        cases.addAll(NistCases.all());
        return List.copyOf(cases);
    }

    private static Case direct(String name, Case.Origin origin, Rig rig, String... files) {
        StepTable table = StepTable.load(Catalogue.class, files);
        return new Case(
                name,
                table.text("title"),
                table.text("source"),
                origin,
                () -> StepRunner.run(table, new DirectBench(rig, table)));
    }
}
