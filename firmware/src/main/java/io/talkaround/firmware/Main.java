package io.talkaround.firmware;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.firmware.radio.RunCommand;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code talkaround} command. */
@Command(
        name = "talkaround",
        description = "Firmware and tools for an MCPTT push-to-talk radio.",
        mixinStandardHelpOptions = true,
        footer = "${sys:talkaround.footer:-}",
        scope = ScopeType.INHERIT)
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        RunCommand radio = RunCommand.ofPlain(args);
        System.exit(radio == null ? commandLine(args).execute(args) : run(radio));
    }

    private static int run(RunCommand radio) {
        try {
            return radio.call();
        } catch (Failure | InterruptedException | RuntimeException problem) {
            return failed(problem, new PrintWriter(System.err, true, Charset.defaultCharset()));
        }
    }

    /** The command line, with the subcommands that {@code args} can need. */
    public static CommandLine commandLine(String... args) {
        CommandLine line = new CommandLine(new Main());
        line.getCommandSpec().version("talkaround " + Main.class.getPackage().getImplementationVersion());
        List<ServiceLoader.Provider<Subcommand>> all = ServiceLoader.load(Subcommand.class).stream()
                .sorted(Comparator.comparing(Main::nameOf))
                .toList();
        // Modelling a command costs start-up time and memory, so only the one that is named is.
        List<ServiceLoader.Provider<Subcommand>> named = all.stream()
                .filter(command -> args.length > 0 && nameOf(command).equals(args[0]))
                .toList();
        (named.isEmpty() ? all : named).forEach(command -> line.addSubcommand(command.get()));
        return line.setExpandAtFiles(false)
                .setParameterExceptionHandler((problem, given) -> badUsage(problem))
                .setExecutionExceptionHandler((problem, command, parsed) -> failed(problem, command.getErr()));
    }

    private static String nameOf(ServiceLoader.Provider<Subcommand> command) {
        return command.type().getAnnotation(Command.class).name();
    }

    private static int badUsage(ParameterException problem) {
        CommandLine command = problem.getCommandLine();
        say(command.getErr(), String.valueOf(problem.getMessage()));
        UnmatchedArgumentException.printSuggestions(problem, command.getErr());
        say(command.getErr(), "See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return Failure.BAD_INPUT;
    }

    private static int failed(Exception problem, PrintWriter err) {
        if (problem instanceof Failure failure) {
            say(err, failure.getMessage());
            return failure.exitStatus();
        }
        say(err, Failure.describeBug(problem));
        return Failure.JOB_FAILED;
    }

    private static void say(PrintWriter err, String message) {
        message.lines().map(Printable::of).forEach(err::println);
        err.flush();
    }
}
