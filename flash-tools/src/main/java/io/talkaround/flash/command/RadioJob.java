package io.talkaround.flash.command;

import static java.util.Objects.requireNonNull;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.radio.LocalTarget;
import io.talkaround.flash.radio.Target;
import io.talkaround.flash.serial.SerialLine;
import io.talkaround.flash.serial.SerialTarget;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A subcommand that acts on radios. */
public abstract class RadioJob extends Job {
    static final class Where {
        @Option(
                names = "--root",
                paramLabel = "DIR",
                description = "The radio's root: / on the radio, or where its card is mounted.")
        @Nullable
        Path root;

        @Option(
                names = "--port",
                paramLabel = "SERIAL",
                description = "The radio's serial cable. Repeat it for several radios at once.")
        List<Path> ports = new ArrayList<>();
    }

    private record Ending(int status, String text) {}

    @ArgGroup(multiplicity = "1")
    private Where where = new Where();

    @Mixin
    private Baud baud = new Baud();

    /** Returns what to tell the user. */
    protected abstract String runOn(Target radio) throws IOException, Refused;

    /** Throws if the job would make two radios the same user. */
    protected void requireFitForSeveral() throws IOException, Refused {}

    @SuppressWarnings(
            "SystemConsoleNull") // java.base's console, which the launchers ask for, is null without a terminal
    @Override
    protected final int run() throws IOException, Refused, InterruptedException {
        ProgressBars bars = new ProgressBars(System.err, System.console() != null);
        List<Path> ports = where.ports.stream().distinct().toList();
        if (ports.size() > 1) {
            requireFitForSeveral();
            return runOnAll(ports, bars);
        }
        say(System.out, where.root != null ? runAt(new LocalTarget(where.root)) : runOver(ports.get(0), bars));
        return 0;
    }

    private String runAt(LocalTarget radio) throws IOException, Refused {
        Optional<String> warning = radio.warning();
        String outcome = runOn(radio);
        warning.ifPresent(text -> say(System.err, text));
        return outcome;
    }

    private String runOver(Path port, ProgressBars bars) throws IOException, Refused {
        try (SerialLine line = new SerialLine(port, baud.value(), Duration.ofMillis(100)).requireOpen()) {
            return runOn(new SerialTarget(
                    line, new Random().nextInt(), (arrived, total) -> bars.show(port.toString(), arrived, total)));
        }
    }

    /** One radio's failure does not stop the others. */
    private int runOnAll(List<Path> ports, ProgressBars bars) throws InterruptedException {
        Map<Path, Ending> endings = new ConcurrentHashMap<>();
        List<Thread> threads = ports.stream()
                .map(port -> new Thread(() -> endings.put(port, attempt(port, bars))))
                .toList();
        threads.forEach(Thread::start);
        for (Thread thread : threads) thread.join();

        int width =
                ports.stream().mapToInt(port -> port.toString().length()).max().orElseThrow();
        String row = "%-" + Math.max(width, "Port".length()) + "s  %-8s %s";
        say(System.out, row.formatted("Port", "Result", "Detail"));
        for (Path port : ports) {
            Ending ending = requireNonNull(endings.get(port));
            String result =
                    ending.status() == 0 ? "done" : ending.status() == FlashCommand.BAD_INPUT ? "refused" : "failed";
            say(System.out, row.formatted(port, result, ending.text().replace("\n", "\n" + row.formatted("", "", ""))));
        }
        List<Integer> statuses =
                endings.values().stream().map(Ending::status).distinct().toList();
        return statuses.size() == 1 ? statuses.get(0) : FlashCommand.JOB_FAILED;
    }

    private Ending attempt(Path port, ProgressBars bars) {
        try {
            return new Ending(0, runOver(port, bars));
        } catch (IOException | Refused | RuntimeException trouble) {
            return new Ending(statusOf(trouble), describe(trouble));
        }
    }
}
