package io.talkaround.hil.command;

import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.flash.command.FlashCommand;
import picocli.CommandLine.Command;

/** Lists {@code flash} among the subcommands. Its module knows nothing of the firmware's. */
@Command(name = "flash")
public final class Flash extends FlashCommand implements Subcommand {}
