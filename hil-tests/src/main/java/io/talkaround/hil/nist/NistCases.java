package io.talkaround.hil.nist;

import io.talkaround.hil.result.Case;
import io.talkaround.hil.scenario.Scenario;
import java.util.List;

/** The cases {@code nist-3} to {@code nist-69}, named for the tables of the report. */
public final class NistCases {
    private static final List<String> FILES = List.of(
            "floor-request.txt",
            "floor-release-and-session.txt",
            "group-call.txt",
            "group-call-type.txt",
            "broadcast-call.txt",
            "private-call.txt",
            "private-call-type.txt");

    private NistCases() {}

    /** In the order of the report. */
    public static List<Case> all() {
        return FILES.stream()
                .flatMap(file -> Scenario.load(NistCases.class, file).stream())
                .map(table -> new Case(
                        "nist-" + table.name(),
                        table.title(),
                        "NISTIR 8236 table " + table.name(),
                        Case.Origin.STANDARD,
                        table::run))
                .toList();
    }
}
