package io.talkaround.firmware.team;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.command.Job;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import picocli.CommandLine.Parameters;

/** A subcommand that acts on a team's directory alone. */
abstract class TeamJob extends Job {
    @Parameters(index = "0", paramLabel = "DIR", description = TeamCommand.FOLDER_HELP)
    private Path path = Path.of("");

    /** Returns what to tell the user. */
    abstract String runOn(TeamFolder folder) throws IOException, Failure, Refused, GeneralSecurityException;

    @Override
    protected final int run() throws IOException, Refused, GeneralSecurityException {
        try {
            say(System.out, runOn(new TeamFolder(path)));
            return 0;
        } catch (Failure failure) {
            say(System.err, failure.getMessage());
            return failure.exitStatus();
        }
    }

    static String count(int number, String thing) {
        return number + " " + thing + (number == 1 ? "" : "s");
    }
}
