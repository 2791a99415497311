package io.talkaround.hil.result;

import static java.util.Objects.requireNonNullElse;

import io.talkaround.firmware.Main;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What came of one run of a case.
 *
 * @param purposes empty if the source names no test purposes
 * @param parties the columns of the ladder diagram, from left to right; every arrow joins two of them
 * @param trace in order of time; each packet appears once, so a multicast goes to a party that stands for the group
 * @param firmware the version of the device under test
 */
public record Result(
        List<Step> steps, List<Purpose> purposes, List<String> parties, List<Arrow> trace, String firmware) {
    /** For a device that never told its version. */
    public static final String UNKNOWN = "unknown";

    public static final String THIS_BUILD =
            requireNonNullElse(Main.class.getPackage().getImplementationVersion(), UNKNOWN);

    public Result {
        if (steps.isEmpty()) throw new IllegalArgumentException("A result needs at least one step.");
        steps = List.copyOf(steps);
        purposes = List.copyOf(purposes);
        parties = List.copyOf(parties);
        trace = trace.stream().sorted(Comparator.comparing(Arrow::at)).toList();
    }

    /** Of a case that tests this build, whatever the rig. */
    public Result(List<Step> steps, List<Purpose> purposes, List<String> parties, List<Arrow> trace) {
        this(steps, purposes, parties, trace, THIS_BUILD);
    }

    /** A pass only if every step and every purpose passed; never {@code NOT_RUN}. */
    public Verdict verdict() {
        List<Verdict> all = Stream.concat(
                        steps.stream().map(Step::verdict), purposes.stream().map(Purpose::verdict))
                .toList();
        if (all.contains(Verdict.BROKEN_RIG)) return Verdict.BROKEN_RIG;
        return all.stream().allMatch(Verdict.PASS::equals) ? Verdict.PASS : Verdict.FAIL;
    }

    /** The first step that failed or found the rig broken. */
    public Optional<Step> firstFailure() {
        return steps.stream()
                .filter(step -> step.verdict() == Verdict.FAIL || step.verdict() == Verdict.BROKEN_RIG)
                .findFirst();
    }
}
