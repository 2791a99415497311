package io.talkaround.firmware.calllog;

import static java.util.stream.Collectors.joining;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.firmware.codeplug.CodeplugCommand;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.firmware.terminal.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code talkaround log}. */
@Command(name = "log", description = "Print the call log, oldest first. The radio may be running.")
public final class LogCommand implements Subcommand, Callable<Integer> {
    private static final List<String> COLUMNS = List.of(
            "time",
            "event",
            "kind",
            "type",
            "group",
            "peer",
            "via",
            "user",
            "user-label",
            "latitude",
            "longitude",
            "cause");

    /** Where a spreadsheet would see a formula begin, also one that splits cells at semicolons. */
    private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\h\"]*[-=+@\\uFF0D\\uFF1D\\uFF0B\\uFF20])");

    private static final Pattern DEGREES = Pattern.compile("-?[0-9]{1,3}\\.[0-9]+(E-[0-9]+)?");

    @Option(
            names = "--state",
            paramLabel = "DIR",
            description = "The radio's state directory. Default: /var/lib/talkaround, the service's.")
    private Path state = Path.of("/var/lib/talkaround");

    @Option(names = "--csv", description = "Print it as CSV, for a spreadsheet.")
    private boolean csv;

    @Override
    public Integer call() throws Failure {
        List<String> lines = read();
        if (csv) CodeplugCommand.print(String.join(",", COLUMNS) + ",text\r\n");
        else if (lines.isEmpty()) System.err.println("The call log is empty.");
        for (String line : lines) {
            Entry entry = Entry.ofLine(line);
            CodeplugCommand.print(csv ? row(entry) : entry.get("time") + "  " + sentence(entry) + "\n");
        }
        return 0;
    }

    private List<String> read() throws Failure {
        if (!Files.isDirectory(state))
            throw Failure.badInput("There is no state directory " + state + ". Give --state the radio's own.");
        if (!Files.isReadable(state))
            throw Failure.badInput("Only the radio's user may read " + state + ". Run the command with sudo.");
        try {
            return new Pages(StateDirectory.peek(state), damage -> System.err.println(Printable.of(damage))).read();
        } catch (IOException trouble) {
            throw Failure.jobFailed(
                    "The call log in " + state + " cannot be read: " + FileTrouble.cause(trouble) + ".");
        }
    }

    private static String sentence(Entry entry) {
        UnaryOperator<String> shown = key -> entry.members().getOrDefault(key + "-label", entry.get(key));
        String words = Wording.of(entry.get("event"), shown);
        if (words.isEmpty()) return entry.get("event");
        if (entry.get("event").startsWith("call-") && !entry.get("user").isEmpty())
            words += " By " + shown.apply("user") + ".";
        return words;
    }

    /** RFC 4180. */
    private static String row(Entry entry) {
        return COLUMNS.stream().map(column -> cell(entry.get(column))).collect(joining(",")) + ","
                + cell(sentence(entry)) + "\r\n";
    }

    private static String cell(String text) {
        if (text.isEmpty() || DEGREES.matcher(text).matches()) return text;
        return '"' + FORMULA.matcher(text).replaceAll("$1'").replace("\"", "\"\"") + '"';
    }
}
