package io.talkaround.firmware;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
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
        System.exit(commandLine(args).execute(args));
    }

    /** The command line, with the subcommands that {@code args} can need. */
    public static CommandLine commandLine(String... args) {
        CommandLine line = new CommandLine(new Main());
        line.getCommandSpec().version("talkaround " + Main.class.getPackage().getImplementationVersion());
        List<ServiceLoader.Provider<Subcommand>> all = ServiceLoader.load(Subcommand.class).stream()
                .sorted(Comparator.comparing(Main::nameOf))
                .toList();
        // Modelling a command costs start-up time and memory, so a radio models only its own.
        List<ServiceLoader.Provider<Subcommand>> named = all.stream()
                .filter(command -> args.length > 0 && nameOf(command).equals(args[0]))
                .toList();
        (named.isEmpty() ? all : named).forEach(command -> line.addSubcommand(command.get()));
        return line.setExpandAtFiles(false)
                .setParameterExceptionHandler((problem, given) -> badUsage(problem))
                .setExecutionExceptionHandler((problem, command, parsed) -> failed(problem, command));
    }

    private static String nameOf(ServiceLoader.Provider<Subcommand> command) {
        return command.type().getAnnotation(Command.class).name();
    }

    private static int badUsage(ParameterException problem) {
        CommandLine command = problem.getCommandLine();
        say(command, String.valueOf(problem.getMessage()));
        UnmatchedArgumentException.printSuggestions(problem, command.getErr());
        say(command, "See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        return Failure.BAD_INPUT;
    }

    private static int failed(Exception problem, CommandLine command) {
        if (problem instanceof Failure failure) {
            say(command, failure.getMessage());
            return failure.exitStatus();
        }
        say(command, Failure.describeBug(problem));
        return Failure.JOB_FAILED;
    }

    private static void say(CommandLine command, String message) {
        message.lines().map(Printable::of).forEach(command.getErr()::println);
        command.getErr().flush();
    }
}
