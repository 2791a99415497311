package io.talkaround.flash.command;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.radio.Target;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "status", description = "Show the radio's slots and why one was given up, its user, groups and keys.")
final class StatusCommand extends RadioJob {
    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Override
    protected String runOn(Target radio) throws IOException, Refused {
        return radio.status(json);
    }
}
