package io.talkaround.hil.command;

import io.talkaround.firmware.cli.Subcommand;
import picocli.CommandLine.Command;

/** {@code talkaround hil}. */
@Command(
        name = "hil",
        description = "Run conformance cases on a hardware-in-the-loop rig.",
        subcommands = {ListCases.class, RunCases.class, RunSimulator.class, RunServer.class})
public final class HilCommand implements Subcommand {}
