package io.talkaround.hil.sim;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code talkaround sim}. */
@Command(
        name = "sim",
        description = "Run many radios on a bad link in virtual time, and check that the group keeps working.",
        sortOptions = false,
        showDefaultValues = true)
public final class SimCommand implements Subcommand, Callable<Integer> {
    /** 0..30% goes in whole percents. */
    private static final int LOSS_STEPS = 30;

    private static final int VIOLATIONS_SHOWN = 10;

    @Option(
            names = "--radios",
            paramLabel = "N",
            description = "2 to 200, or a range such as 2..40 to spread over the runs.")
    private String radios = "10";

    @Option(
            names = "--loss",
            paramLabel = "P",
            description = "The chance that a radio misses a packet: 0.1, 10%%, or a range such as 0..30%%.")
    private String loss = "0.05";

    @Option(
            names = "--loss-run",
            paramLabel = "N",
            description = "How many packets in a row are lost on average, up to 100. With 1 losses are independent.")
    private String lossRun = "1";

    @Option(names = "--hidden", paramLabel = "P", description = "The chance that two radios cannot hear each other.")
    private String hidden = "0";

    @Option(
            names = "--half-duplex",
            paramLabel = "MS",
            description = "A radio hears nothing for this long with each packet that it sends, up to 20.")
    private int halfDuplexMs;

    @Option(
            names = "--hold",
            paramLabel = "MS",
            description = "Multicast waits for a beacon that comes this often, up to 310.")
    private int holdMs;

    @Option(names = "--minutes", paramLabel = "M", description = "For how long the users work, up to 43200.")
    private String minutes = "10";

    @Option(names = "--seed", paramLabel = "S", description = "The same seed and options give the same output.")
    private long seed = 1;

    @Option(names = "--runs", paramLabel = "N", description = "How many runs to make, with seeds from S up.")
    private int runs = 1;

    @Option(names = "--delay", paramLabel = "MS", description = "The longest delay of a packet, up to 1000.")
    private int delayMs = 10;

    @Option(names = "--duplication", paramLabel = "P", description = "The chance that a packet is repeated late.")
    private String duplication = "0.01";

    @Option(names = "--partitions", paramLabel = "RATE", description = "Splits of the group in a minute, up to 60.")
    private String partitions = "0.5";

    @Option(names = "--restarts", paramLabel = "RATE", description = "Power cuts in a minute, up to 60.")
    private String restarts = "1";

    @Option(
            names = "--clocks",
            paramLabel = "SECONDS",
            description = "The most that a clock is wrong by, up to 1800000000.")
    private long clocks = 2;

    @Option(names = "--twins", paramLabel = "N", description = "Radios with a copy of another's codeplug, up to 100.")
    private int twins;

    @Option(names = "--stalls", paramLabel = "RATE", description = "Radios that stand still in a minute, up to 60.")
    private String stalls = "0";

    @Option(
            names = "--gateways",
            paramLabel = "N",
            description = "How many of the radios are gateways to a server, up to 8. With 0 there is no server.")
    private int gateways;

    @Option(
            names = "--server-loss",
            paramLabel = "P",
            description = "The chance that speech or floor control is lost on its way to or from the server.")
    private String serverLoss = "0.01";

    @Option(
            names = "--server-delay",
            paramLabel = "MS",
            description = "The longest delay between a radio and the server, up to 250.")
    private int serverDelayMs = 100;

    @Option(names = "--outages", paramLabel = "RATE", description = "Losses of coverage in a minute, up to 60.")
    private String outages = "1";

    @Option(names = "--json", description = "Print the result as one JSON object.")
    private boolean json;

    @Option(names = "--trace", description = "Write every command, notice and control message to standard error.")
    private boolean trace;

    @Spec
    private @Nullable CommandSpec spec;

    private final Defect defect;

    public SimCommand() {
        this(Defect.NONE);
    }

    SimCommand(Defect defect) {
        this.defect = defect;
    }

    @Override
    public Integer call() throws Failure, IOException {
        Span radioSpan = Span.parse(radios)
                .filter(span ->
                        span.isWithin(2, 200) && span.from() % 1 == 0 && span.to() % 1 == 0 && !radios.contains("%"))
                .orElseThrow(() -> bad("--radios", radios, "a whole number from 2 to 200, or a range such as 2..40"));
        Span lossSpan = Span.parse(loss)
                .filter(span -> span.isWithin(0, 1))
                .orElseThrow(() -> bad(
                        "--loss",
                        loss,
                        "a fraction from 0 to 1 such as 0.1, a percentage such as 10%, or a range such as 0..30%"));
        double workMinutes = number("--minutes", minutes, 0.01, 43_200);
        double duplicated = number("--duplication", duplication, 0, 1);
        double splits = number("--partitions", partitions, 0, 60);
        double cuts = number("--restarts", restarts, 0, 60);
        Scenario.Oddities oddities = new Scenario.Oddities(clocks, twins, number("--stalls", stalls, 0, 60));
        Scenario.Link link = new Scenario.Link(
                number("--loss-run", lossRun, 1, 100), number("--hidden", hidden, 0, 1), halfDuplexMs, holdMs);
        Scenario.Sides sides = sides(radioSpan);
        if (halfDuplexMs < 0 || halfDuplexMs > 20)
            throw bad("--half-duplex", halfDuplexMs, "milliseconds from 0 to 20");
        if (holdMs < 0 || holdMs > 310) throw bad("--hold", holdMs, "milliseconds from 0 to 310");
        if (clocks < 0 || clocks > Station.START_UTC_SECONDS)
            throw bad("--clocks", clocks, "seconds from 0 to " + Station.START_UTC_SECONDS);
        if (twins < 0 || twins > 100) throw bad("--twins", twins, "a whole number from 0 to 100");
        if (delayMs < 0 || delayMs > 1000) throw bad("--delay", delayMs, "milliseconds from 0 to 1000");
        if (runs < 1 || runs > 1_000_000) throw bad("--runs", runs, "a whole number from 1 to 1000000");
        if (seed > Long.MAX_VALUE - (runs - 1))
            throw bad("--seed", seed, "a smaller number, to leave a seed for each run");

        CommandLine line = requireNonNull(spec).commandLine();
        PrintWriter traceTo = trace ? new PrintWriter(new BufferedWriter(line.getErr())) : null;
        Figures figures = new Figures();
        for (int run = 0; run < runs; run++) {
            long own = seed + run;
            // Drawn, where the loss is taken in turn, so that the two do not go in step.
            int size = new SplittableRandom(~own).nextInt((int) radioSpan.from(), (int) radioSpan.to() + 1);
            Scenario scenario = new Scenario(
                    own,
                    size,
                    workMinutes,
                    lossSpan.at(own, LOSS_STEPS),
                    duplicated,
                    delayMs,
                    splits,
                    cuts,
                    oddities,
                    link,
                    sides);
            new Simulation(scenario, defect, figures, traceTo).run();
        }
        if (traceTo != null) traceTo.flush();
        Summary summary = new Summary(seed, runs, radioSpan, lossSpan, workMinutes, gateways, figures);
        line.getOut().print(json ? summary.json() : summary.text());
        line.getOut().flush();
        if (!figures.violations().isEmpty()) throw Failure.jobFailed(describe(figures.violations()));
        return 0;
    }

    private Scenario.Sides sides(Span radioSpan) throws Failure {
        if (gateways < 0 || gateways > 8) throw bad("--gateways", gateways, "a whole number from 0 to 8");
        if (serverDelayMs < 0 || serverDelayMs > 250)
            throw bad("--server-delay", serverDelayMs, "milliseconds from 0 to 250");
        if (gateways > 0 && radioSpan.from() < gateways + Side.OTHERS)
            throw bad(
                    "--radios",
                    radios,
                    "at least " + (gateways + Side.OTHERS)
                            + ": the gateways, and a radio inside, outside and on both sides");
        if (gateways > 0 && twins > 0)
            throw bad("--twins", twins, "0 with --gateways: the server knows one radio for each user");
        return new Scenario.Sides(
                gateways,
                number("--server-loss", serverLoss, 0, 1),
                serverDelayMs,
                number("--outages", outages, 0, 60));
    }

    private static String describe(List<Violation> violations) {
        String shown = violations.stream()
                .limit(VIOLATIONS_SHOWN)
                .map(found ->
                        found.sentence() + "\n  To see it: " + found.scenario().command() + " --trace")
                .collect(Collectors.joining("\n"));
        int more = violations.size() - VIOLATIONS_SHOWN;
        return more > 0 ? shown + "\nAnd " + more + " more; --json lists them all." : shown;
    }

    /** Only a fraction may be given as a percentage. */
    private static double number(String option, String text, double least, double most) throws Failure {
        return Span.parse(text)
                .filter(span ->
                        span.from() == span.to() && span.isWithin(least, most) && (most == 1 || !text.contains("%")))
                .orElseThrow(() ->
                        bad(option, text, "a number from " + Scenario.plain(least) + " to " + Scenario.plain(most)))
                .from();
    }

    private static Failure bad(String option, Object given, String wanted) {
        return Failure.badInput(option + " cannot be '" + Printable.of(given.toString()) + "'. Give " + wanted + ".");
    }
}
