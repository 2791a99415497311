package io.talkaround.flash.command;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.radio.Target;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(name = "rollback", description = "Return to the firmware before, or drop a codeplug that is on trial.")
final class RollbackCommand extends RadioJob {
    @Override
    protected String runOn(Target radio) throws IOException, Refused {
        return radio.rollBack();
    }
}
