package io.talkaround.flash.command;

import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.KeyFiles;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Version;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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

    @Option(
            names = "--trust",
            paramLabel = "KEY.pub",
            description = "Replaces the radio's trusted keys; may be repeated.")
    private List<Path> trust = new ArrayList<>();

    @Option(names = "--no-firmware", description = "Carry only the codeplug or the keys.")
    private boolean noFirmware;

    @Option(names = "--image", paramLabel = "DIR", description = "Another build of the firmware than this one.")
    private Path image = Path.of(System.getProperty("talkaround.image", "/usr/share/talkaround/firmware"));

    @Override
    int run() throws IOException, Refused, GeneralSecurityException {
        KeyPair signing = KeyFiles.readPrivate(key);
        Version parsed = Version.parse(version);
        List<String> names = new ArrayList<>();
        for (String board : boards) names.add(Manifest.requireBoardName(board));
        List<Signer> keys = new ArrayList<>();
        for (Path file : trust) keys.add(KeyFiles.readPublic(file));
        SortedMap<String, Path> files = noFirmware ? new TreeMap<>() : firmware();
        if (codeplug != null) files.put(Manifest.CODEPLUG, requireCodeplug(codeplug));
        if (files.isEmpty() && keys.isEmpty())
            throw new Refused("The bundle would be empty. Add --codeplug or --trust.");
        requireNothingElseAt(out);
        Path partial = Path.of(out + ".partial");
        try {
            try (OutputStream to = new BufferedOutputStream(Files.newOutputStream(partial))) {
                Bundle.write(to, parsed, names, keys, files, signing);
            }
            Files.move(partial, out, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
        say(System.out, "Wrote " + out + ": version " + parsed + ", " + (Files.size(out) + 1023) / 1024 + " KiB.");
        return 0;
    }

    private SortedMap<String, Path> firmware() throws IOException, Refused {
        if (!Files.isDirectory(image.resolve("lib")))
            throw new Refused(image + " is not a build of the firmware: it has no lib folder.");
        try (Stream<Path> all = Files.walk(image, FileVisitOption.FOLLOW_LINKS)) {
            SortedMap<String, Path> files = new TreeMap<>();
            all.filter(Files::isRegularFile)
                    .forEach(file -> files.put(image.relativize(file).toString(), file));
            return files;
        }
    }

    private static Path requireCodeplug(Path file) throws IOException, Refused {
        if (Files.isRegularFile(file) && Files.size(file) > 0 && Files.size(file) <= 1 << 20) return file;
        throw new Refused(file + " is not a codeplug: it is missing, empty or over 1 MiB.");
    }

    /** A slip of the hand must not put a bundle in the place of a key or a codeplug. */
    private static void requireNothingElseAt(Path file) throws IOException, Refused {
        if (!Files.exists(file) || (Files.isRegularFile(file) && Files.size(file) == 0)) return;
        try {
            Bundle.open(file).close();
        } catch (Refused other) {
            throw new Refused(file + " exists and is not a bundle. Remove it, or choose another name.");
        }
    }
}
