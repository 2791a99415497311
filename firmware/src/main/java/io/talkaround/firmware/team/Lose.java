package io.talkaround.firmware.team;

import io.talkaround.firmware.cli.Failure;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code talkaround team lose}. It works whatever state the team file is in. */
@Command(name = "lose", description = "Shut a radio out from the next bundle on, and have it wipe its keys.")
final class Lose extends TeamJob {
    @Parameters(index = "1", paramLabel = "NAME", description = "The member whose radio is lost.")
    private String name = "";

    @Override
    String runOn(TeamFolder folder) throws IOException, Failure {
        return folder.change(ledger -> {
            Ledger.Enrolment radio = ledger.radios.get(name);
            if (radio == null) return folder.team().member(name).name() + " is not enrolled, so has no keys to lose.";
            if (radio.key() == null) return radio.name() + " is lost already.";
            Keying keying = new Keying(folder, ledger);
            keying.lose(radio);
            keying.settle(List.of());
            return radio.name()
                    + " is lost, and can talk and listen until the others have the next bundle. Make it now:"
                    + " talkaround team bundle " + folder.path() + " --out team.bundle";
        });
    }
}
