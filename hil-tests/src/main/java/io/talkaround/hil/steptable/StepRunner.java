package io.talkaround.hil.steptable;

import io.talkaround.hil.result.Purpose;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import io.talkaround.hil.rig.BrokenRig;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** Takes a bench through a table, up to the first step that does not pass. */
public final class StepRunner {
    private StepRunner() {}

    /** Closes the bench. */
    public static Result run(StepTable table, Bench bench) {
        List<StepTable.Entry> entries = table.steps();
        List<Step> steps = new ArrayList<>();
        try (bench) {
            boolean going = true;
            for (StepTable.Entry entry : entries) {
                Step step = going ? perform(entry, bench) : step(entry, Verdict.NOT_RUN, new Finding("", ""));
                going = step.verdict() == Verdict.PASS;
                steps.add(step);
            }
        }
        List<Purpose> purposes = table.rows("purposes", 2).stream()
                .map(row -> new Purpose(row.get(0), row.get(1), verdictOf(row.get(0), entries, steps)))
                .toList();
        return new Result(steps, purposes, bench.parties(), bench.trace());
    }

    private static Step perform(StepTable.Entry entry, Bench bench) {
        StringJoiner expected = new StringJoiner("\n");
        StringJoiner came = new StringJoiner("\n");
        for (Row row : entry.rows()) {
            try {
                Finding finding = bench.perform(entry.number(), row);
                if (!finding.expected().isEmpty()) expected.add(finding.expected());
                if (!finding.came().isEmpty()) came.add(finding.came());
            } catch (Mismatch mismatch) {
                return step(entry, Verdict.FAIL, mismatch.finding());
            } catch (BrokenRig broken) {
                return step(entry, Verdict.BROKEN_RIG, new Finding("a working rig", broken.getMessage()));
            }
        }
        return step(entry, Verdict.PASS, new Finding(expected.toString(), came.toString()));
    }

    private static Step step(StepTable.Entry entry, Verdict verdict, Finding finding) {
        String text = entry.purpose().isEmpty() ? entry.text() : entry.text() + " (TP " + entry.purpose() + ")";
        return new Step(entry.number(), text, verdict, finding.expected(), finding.came());
    }

    /** That of the purpose's first step that did not pass. A purpose without steps has not been tested. */
    private static Verdict verdictOf(String purpose, List<StepTable.Entry> entries, List<Step> steps) {
        return IntStream.range(0, steps.size())
                .filter(i -> List.of(entries.get(i).purpose().split(", ", -1)).contains(purpose))
                .mapToObj(i -> steps.get(i).verdict())
                .reduce((earlier, later) -> earlier == Verdict.PASS ? later : earlier)
                .orElse(Verdict.NOT_RUN);
    }
}
