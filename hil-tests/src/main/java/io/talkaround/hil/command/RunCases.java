package io.talkaround.hil.command;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.toml.Durations;
import io.talkaround.hil.catalogue.Catalogue;
import io.talkaround.hil.realtime.Protection;
import io.talkaround.hil.report.Outcome;
import io.talkaround.hil.report.ReportDirectory;
import io.talkaround.hil.result.Case;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import io.talkaround.hil.rig.Rig;
import io.talkaround.hil.rig.RigFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround hil run}. */
@Command(name = "run", description = "Run cases, and leave junit.xml, report.html and a pcap file for each.")
final class RunCases implements Callable<Integer> {
    @Parameters(paramLabel = "CASE", description = "Names from 'hil list', or files of your own cases. Default: all.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--rig",
            paramLabel = "FILE",
            description = "Where the device and SS-UE1 are. Default: on loopback.")
    private @Nullable Path rigFile;

    @Option(names = "--out", paramLabel = "DIR", description = "Where to leave the results. Default: hil-out.")
    private Path out = Path.of("hil-out");

    @Option(
            names = "--protection",
            paramLabel = "none|srtp",
            description = "Run every case on the rig without keys, or with them. Default: with keys on-network only.")
    private @Nullable String protection;

    @Override
    public Integer call() throws Failure {
        Rig rig = rigFile == null ? Rig.loopback() : RigFile.read(rigFile);
        List<Case> cases = chosenFrom(catalogue(rig));
        Duration tolerance = rig.tolerance();
        ReportDirectory reports;
        try {
            reports = new ReportDirectory(out);
        } catch (IOException trouble) {
            throw Failure.badInput(cannotWrite(trouble));
        }
        List<Outcome> outcomes = cases.stream().map(RunCases::run).toList();
        try {
            reports.write(
                    outcomes,
                    rig.description()
                            + (rigFile == null ? "" : " (" + rigFile + ")")
                            + (tolerance == null ? "" : ", with a tolerance of " + Durations.format(tolerance))
                            + (protection == null ? "" : ", with protection " + protection));
        } catch (IOException trouble) {
            throw Failure.jobFailed(cannotWrite(trouble));
        }
        String summary = Outcome.summary(outcomes) + ". See "
                + Printable.of(reports.page().toString());
        if (outcomes.stream().anyMatch(outcome -> outcome.result().verdict() != Verdict.PASS))
            throw Failure.jobFailed(summary);
        System.out.println(summary);
        return 0;
    }

    private Catalogue catalogue(Rig rig) throws Failure {
        if (protection == null) return new Catalogue(rig);
        for (Protection each : Protection.values()) {
            if (each.word().equalsIgnoreCase(protection)) return new Catalogue(rig, each, each);
        }
        throw Failure.badInput("--protection is none or srtp, not '" + Printable.of(protection) + "'.");
    }

    private List<Case> chosenFrom(Catalogue catalogue) throws Failure {
        List<Case> all = catalogue.all();
        Map<String, Case> chosen = new LinkedHashMap<>();
        for (String name : new LinkedHashSet<>(names)) {
            Optional<Case> known = all.stream()
                    .filter(one -> one.name().equalsIgnoreCase(name))
                    .findFirst();
            Case one = known.isPresent() ? known.get() : catalogue.read(fileOf(name));
            Case namesake = chosen.put(one.name(), one);
            if (namesake != null && !namesake.equals(one))
                throw Failure.badInput("Two cases are called '" + Printable.of(one.name())
                        + "', so their results would be mixed up. Rename a file, or run them apart.");
        }
        return names.isEmpty() ? all : List.copyOf(chosen.values());
    }

    private static Path fileOf(String name) throws Failure {
        if (name.contains("/") || new File(name).exists()) return Path.of(name);
        throw Failure.badInput("There is no case '" + Printable.of(name)
                + "', and no file of that name. 'talkaround hil list' names the cases.");
    }

    private static Outcome run(Case one) {
        Instant began = Instant.now();
        long startNs = System.nanoTime();
        Outcome outcome = new Outcome(one, resultOf(one), began, Duration.ofNanos(System.nanoTime() - startNs));
        System.out.printf(
                "%-11s %-18s %s%n",
                Outcome.word(outcome.result().verdict()), Printable.of(one.name()), Printable.of(one.title()));
        if (!outcome.reason().isEmpty()) System.out.println("    " + Printable.of(outcome.reason()));
        return outcome;
    }

    /** A bug in one case must not cost the verdicts of the others. */
    private static Result resultOf(Case one) {
        try {
            return one.run();
        } catch (RuntimeException bug) {
            Step step = new Step("-", "Run the case", Verdict.BROKEN_RIG, "a working rig", Failure.describeBug(bug));
            return new Result(List.of(step), List.of(), List.of(), List.of(), Result.UNKNOWN);
        }
    }

    private String cannotWrite(IOException trouble) {
        return "The results cannot be written to " + out + ": " + FileTrouble.cause(trouble)
                + ". Give --out another directory.";
    }
}
