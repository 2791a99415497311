package io.talkaround.hil.report;

import io.talkaround.hil.result.Case;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A case that has been run. */
public record Outcome(Case of, Result result, Instant began, Duration took) {
    /** Why it did not pass, on one line; empty if it did. */
    public String reason() {
        if (result.verdict() == Verdict.PASS) return "";
        return result.firstFailure()
                .map(step -> step.verdict() == Verdict.BROKEN_RIG
                        ? "The rig is broken (step " + step.number() + "). " + step.came()
                        : step.toString())
                .orElse("Not every step and test purpose was run.")
                .replace('\n', ' ');
    }

    public static String word(Verdict verdict) {
        return verdict.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** Such as "70 passed, 1 failed, 1 with a broken rig". */
    public static String summary(List<Outcome> all) {
        long broken = count(all, Verdict.BROKEN_RIG);
        return count(all, Verdict.PASS) + " passed, " + count(all, Verdict.FAIL) + " failed"
                + (broken == 0 ? "" : ", " + broken + " with a broken rig");
    }

    /** The version under test. A device on a rig may have another than the cases in virtual time. */
    static String firmware(List<Outcome> all) {
        return all.stream()
                .map(outcome -> outcome.result().firmware())
                .distinct()
                .collect(Collectors.joining(", "));
    }

    static long count(List<Outcome> all, Verdict verdict) {
        return all.stream()
                .filter(outcome -> outcome.result().verdict() == verdict)
                .count();
    }

    static String seconds(Duration time) {
        return String.format(Locale.ROOT, "%.3f", (double) time.toNanos() / 1e9);
    }
}
