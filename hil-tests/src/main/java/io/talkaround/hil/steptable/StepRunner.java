package io.talkaround.hil.steptable;

import io.talkaround.hil.result.Purpose;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import io.talkaround.hil.rig.BrokenRig;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Takes a bench through a table, up to the first step that does not pass. */
public final class StepRunner {
    private static final int TRIES = 5;

    private final StepTable table;
    private final Bench bench;
    private boolean tooBusy;

    private StepRunner(StepTable table, Bench bench) {
        this.table = table;
        this.bench = bench;
    }

    /** Starts again on a new bench if the machine was too busy to judge a step. A radio that fails has no second try. */
    public static Result run(StepTable table, Supplier<Bench> benches, Consumer<Step> onRetry) {
        for (int tries = 1; ; tries++) {
            StepRunner runner = new StepRunner(table, benches.get());
            Result result = runner.run();
            if (!runner.tooBusy || tries == TRIES) return result;
            onRetry.accept(result.firstFailure().orElseThrow());
        }
    }

    /** Closes the bench. */
    private Result run() {
        List<StepTable.Entry> entries = table.steps();
        List<Step> steps = new ArrayList<>();
        try (bench) {
            boolean going = true;
            for (StepTable.Entry entry : entries) {
                Step step = going ? perform(entry) : step(entry, Verdict.NOT_RUN, new Finding("", ""));
                going = step.verdict() == Verdict.PASS;
                steps.add(step);
            }
        }
        List<Purpose> purposes = table.purposes().entrySet().stream()
                .map(one -> new Purpose(one.getKey(), one.getValue(), verdictOf(one.getKey(), entries, steps)))
                .toList();
        return new Result(steps, purposes, bench.parties(), bench.trace(), bench.firmware());
    }

    private Step perform(StepTable.Entry entry) {
        StringJoiner expected = new StringJoiner("\n");
        StringJoiner came = new StringJoiner("\n");
        for (Row row : entry.rows()) {
            try {
                Finding finding = bench.perform(entry.number(), row);
                if (!finding.expected().isEmpty()) expected.add(finding.expected());
                if (!finding.came().isEmpty()) came.add(finding.came());
            } catch (Mismatch mismatch) {
                Finding finding = mismatch.finding();
                return step(
                        entry,
                        Verdict.FAIL,
                        new Finding(finding.expected() + " [" + row.line().place() + "]", finding.came()));
            } catch (BrokenRig broken) {
                tooBusy = broken.isBusy();
                return step(entry, Verdict.BROKEN_RIG, new Finding("a working rig", broken.getMessage()));
            }
        }
        return step(entry, Verdict.PASS, new Finding(expected.toString(), came.toString()));
    }

    private static Step step(StepTable.Entry entry, Verdict verdict, Finding finding) {
        String text = entry.purposes().isEmpty()
                ? entry.text()
                : entry.text() + " (TP " + String.join(", ", entry.purposes()) + ")";
        return new Step(entry.number(), text, verdict, finding.expected(), finding.came());
    }

    /** That of the purpose's first step that did not pass. A purpose without steps has not been tested. */
    private static Verdict verdictOf(String purpose, List<StepTable.Entry> entries, List<Step> steps) {
        return IntStream.range(0, steps.size())
                .filter(i -> entries.get(i).purposes().contains(purpose))
                .mapToObj(i -> steps.get(i).verdict())
                .reduce((earlier, later) -> earlier == Verdict.PASS ? later : earlier)
                .orElse(Verdict.NOT_RUN);
    }
}
