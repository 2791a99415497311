package io.talkaround.flash.command;

import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.radio.Target;
import io.talkaround.flash.slot.Installer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "install", description = "Verify a bundle, and put it in the radio's idle slot to run on trial.")
final class InstallCommand extends RadioJob {
    @Parameters(paramLabel = "FILE", description = "The bundle.")
    private Path file = Path.of("");

    @Option(
            names = "--trust",
            paramLabel = "KEY.pub",
            description = "The first trusted key of a blank radio. Any other ignores it.")
    private List<Path> trust = new ArrayList<>();

    @Option(names = "--board", paramLabel = "NAME", description = "Which board the radio is, if it does not know yet.")
    private String board = "";

    @Option(names = "--allow-older", description = "Install it even if the radio has a later version.")
    private boolean allowOlder;

    @Override
    protected void requireFitForSeveral() throws IOException, Refused {
        try (Bundle bundle = Bundle.open(file)) {
            if (bundle.seal().open(List.of(bundle.seal().signer())).codeplug().isEmpty()) return;
        }
        throw new Refused(
                file + " holds a codeplug, which would make each radio the same user. Give one --port, or make"
                        + " a bundle without a codeplug, or one for all with 'team bundle'.");
    }

    @Override
    protected String runOn(Target radio) throws IOException, Refused {
        List<Signer> keys = new ArrayList<>();
        for (Path key : trust) keys.add(KeyFiles.readPublic(key));
        try (Bundle bundle = Bundle.open(file)) {
            return radio.install(
                    bundle,
                    new Installer.Wishes(keys, board.isEmpty() ? "" : Manifest.requireBoardName(board), allowOlder));
        }
    }
}
