package io.talkaround.flash.bundle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A build of the firmware: what a bundle carries, and a slot holds. */
public record Image(Path folder) {
    /** The exit status of a firmware that has refused its input. */
    public static final int BAD_INPUT = 2;

    private static final Duration CHECKED_WITHIN = Duration.ofSeconds(45);

    /** The one that came with these tools. */
    public static Image own() {
        return new Image(Path.of(System.getProperty("talkaround.image", "/usr/share/talkaround/firmware")));
    }

    /** By their paths in a bundle. */
    public SortedMap<String, Path> files() throws IOException, Refused {
        if (!Files.isDirectory(folder.resolve("lib")))
            throw new Refused(folder + " is not a build of the firmware: it has no lib folder.");
        try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            SortedMap<String, Path> files = new TreeMap<>();
            all.filter(Files::isRegularFile)
                    .forEach(file -> files.put(folder.relativize(file).toString(), file));
            return files;
        }
    }

    /**
     * Has this very firmware judge a file, with a subcommand such as {@code codeplug check}. Throws what it says of
     * bad input, and returns false if it cannot say.
     */
    public boolean accepts(String... arguments) throws IOException, Refused, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                folder.toAbsolutePath().resolve("lib") + "/*",
                "io.talkaround.firmware.Main"));
        command.addAll(List.of(arguments));
        Path errors = Files.createTempFile("talkaround", ".txt");
        try {
            Process check = new ProcessBuilder(command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(errors.toFile())
                    .start();
            if (!check.waitFor(CHECKED_WITHIN.toSeconds(), TimeUnit.SECONDS))
                check.destroyForcibly().waitFor();
            if (check.exitValue() == BAD_INPUT)
                throw new Refused(new String(Files.readAllBytes(errors), UTF_8).strip());
            return check.exitValue() == 0;
        } finally {
            Files.delete(errors);
        }
    }
}
