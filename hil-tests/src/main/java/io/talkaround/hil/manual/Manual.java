package io.talkaround.hil.manual;

import io.talkaround.firmware.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;
import picocli.CommandLine;

/** Writes talkaround.1 and talkaround.bash into a folder, from the commands themselves. */
public final class Manual {
    private static final String OPENING = """
    .TH TALKAROUND 1
    .SH NAME
    talkaround \\- firmware and tools for an MCPTT push-to-talk radio
    .SH SYNOPSIS
    .B talkaround
    .I COMMAND
    .RI [ OPTION ]...
    .SH DESCRIPTION
    A 3GPP MCPTT client that works through a server in coverage, and radio to radio without it.
    The commands bench, demo, hil, lab-server, modem-sim and sim need the package talkaround-bench.
    The whole manual is in /usr/share/doc/talkaround.
    .SH EXIT STATUS
    0 for success, 1 if the job failed, 2 for bad usage or bad input.
    .SH COMMANDS
    """;

    private Manual() {}

    public static void main(String[] args) throws IOException {
        CommandLine line = Main.commandLine();
        StringBuilder page = new StringBuilder(OPENING);
        describe(line, page);
        Files.writeString(Path.of(args[0], "talkaround.1"), page);
        Files.writeString(Path.of(args[0], "talkaround.bash"), AutoComplete.bash("talkaround", line));
    }

    private static void describe(CommandLine parent, StringBuilder page) {
        for (CommandLine command : parent.getSubcommands().values()) {
            if (command.getCommandSpec().usageMessage().hidden()) continue;
            page.append(".SS ").append(command.getCommandSpec().qualifiedName()).append("\n.nf\n");
            command.getUsageMessage(CommandLine.Help.Ansi.OFF)
                    .lines()
                    .forEach(text -> page.append("\\&")
                            .append(text.replace("\\", "\\e").replace("-", "\\-"))
                            .append('\n'));
            page.append(".fi\n");
            describe(command, page);
        }
    }
}
