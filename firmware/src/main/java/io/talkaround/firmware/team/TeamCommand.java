package io.talkaround.firmware.team;

import io.talkaround.firmware.cli.Subcommand;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code talkaround team}. */
@Command(name = "team", description = "Enrol, rekey and update a team's radios from one file.")
public final class TeamCommand implements Subcommand {
    static final String FOLDER_HELP = "The team's directory.";

    /** Named in the annotation, they and the flash tools would be loaded at each start of a radio. */
    @Spec
    void addSubcommandsTo(CommandSpec team) {
        for (Object job : List.<Object>of(new NewTeam(), new Enrol(), new BundleTeam(), new Lose(), new TeamStatus())) {
            CommandLine command = new CommandLine(job);
            team.addSubcommand(command.getCommandName(), command);
        }
    }
}
