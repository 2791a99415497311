package io.talkaround.flash.command;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code talkaround flash}. It has a {@code main} of its own, so that it runs when the firmware does not. */
@Command(
        name = "flash",
        description = "Sign, install and roll back firmware and codeplugs.",
        subcommands = {
            KeygenCommand.class,
            BundleCommand.class,
            InstallCommand.class,
            StatusCommand.class,
            RollbackCommand.class,
            BootCommand.class,
            ReceiveCommand.class
        })
public class FlashCommand {
    static final int JOB_FAILED = 1;
    static final int BAD_INPUT = 2;

    public static void main(String[] args) throws InterruptedException {
        BootCommand loader = BootCommand.ofTheService(args);
        if (loader != null) System.exit(loader.call());
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        CommandLine line = new CommandLine(new FlashCommand())
                .setCommandName("talkaround flash")
                .setExpandAtFiles(false);
        line.getCommandSpec().mixinStandardHelpOptions(true);
        line.getSubcommands().values().forEach(job -> job.getCommandSpec().mixinStandardHelpOptions(true));
        return line;
    }
}
