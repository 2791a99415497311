package io.talkaround.flash.command;

import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.Contents;
import io.talkaround.flash.bundle.Image;
import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Version;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "bundle",
        description = "Sign this build of the firmware, a codeplug, or new trusted keys.",
        sortOptions = false)
final class BundleCommand extends Job {
    /** The usual pair of --help and --version is not added to a command that has a --version of its own. */
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help message and exit.")
    @SuppressWarnings("unused")
    private boolean help;

    @Option(names = "--key", required = true, paramLabel = "KEY", description = "The signing key.")
    private Path key = Path.of("");

    @Option(names = "--version", required = true, paramLabel = "V", description = "Such as 1.4.0.")
    private String version = "";

    @Option(names = "--out", required = true, paramLabel = "FILE", description = "The bundle to write.")
    private Path out = Path.of("");

    @Option(
            names = "--board",
            paramLabel = "NAME",
            description = "A board that it is for; may be repeated. Default: any.")
    private List<String> boards = new ArrayList<>();

    @Option(names = "--codeplug", paramLabel = "FILE", description = "Replaces the radio's codeplug.")
    private @Nullable Path codeplug;

    @Option(names = "--board-file", paramLabel = "FILE", description = "Replaces the radio's board file.")
    private @Nullable Path boardFile;

    @Option(
            names = "--trust",
            paramLabel = "KEY.pub",
            description = "Replaces the radio's trusted keys; may be repeated.")
    private List<Path> trust = new ArrayList<>();

    @Option(names = "--no-firmware", description = "Carry only the codeplug, the board file or the keys.")
    private boolean noFirmware;

    @Option(names = "--image", paramLabel = "DIR", description = "Another build of the firmware than this one.")
    private Path image = Image.own().folder();

    @Override
    protected int run() throws IOException, Refused, GeneralSecurityException, InterruptedException {
        KeyPair signing = KeyFiles.readPrivate(key);
        Version parsed = Version.parse(version);
        List<String> names = new ArrayList<>();
        for (String board : boards) names.add(Manifest.requireBoardName(board));
        List<Signer> keys = new ArrayList<>();
        for (Path file : trust) keys.add(KeyFiles.readPublic(file));
        SortedMap<String, Path> files = noFirmware ? new TreeMap<>() : new Image(image).files();
        if (codeplug != null) files.put(Manifest.CODEPLUG, checked(codeplug, "codeplug", "codeplug", "check"));
        if (boardFile != null)
            files.put(Manifest.BOARD_FILE, checked(boardFile, "board file", "doctor", "--check", "--board"));
        if (files.isEmpty() && keys.isEmpty())
            throw new Refused("The bundle would be empty. Add --codeplug, --board-file or --trust.");
        Bundle.write(out, new Contents(parsed, names, keys, files, signing));
        say(System.out, "Wrote " + out + ": version " + parsed + ", " + (Files.size(out) + 1023) / 1024 + " KiB.");
        return 0;
    }

    private Path checked(Path file, String kind, String... check) throws IOException, Refused, InterruptedException {
        if (!Files.isRegularFile(file) || Files.size(file) == 0 || Files.size(file) > 1 << 20)
            throw new Refused(file + " is not a " + kind + ": it is missing, empty or over 1 MiB.");
        String path = file.isAbsolute() ? file.toString() : "./" + file; // neither an option nor a board's name
        if (!new Image(image)
                .accepts(Stream.concat(Stream.of(check), Stream.of(path)).toArray(String[]::new)))
            say(
                    System.err,
                    "Warning: " + file + " has not been checked, since the firmware in " + image
                            + " does not run here.");
        return file;
    }
}
