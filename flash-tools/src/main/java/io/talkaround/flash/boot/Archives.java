package io.talkaround.flash.boot;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.flash.bundle.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/** The class data archives that shorten a firmware's start. Each suits one JVM and one slot, and any may be lost. */
final class Archives {
    private static final String FOLDER = "var/cache/talkaround";
    private static final Duration MADE_WITHIN = Duration.ofMinutes(5);

    private static final Path OF_THE_PACKAGE = Path.of("/var/cache/talkaround-package/radio.jsa");

    private final Path folder;
    private final Set<Path> tried = new HashSet<>();

    Archives(Path root) {
        folder = root.resolve(FOLDER);
    }

    /** The package makes that of its own firmware, whose slot has no name. */
    Path of(String slot, String bundle) {
        return slot.isEmpty()
                ? OF_THE_PACKAGE
                : folder.resolve(slot + "-"
                        + Item.hashOf((bundle + Runtime.version()).getBytes(UTF_8))
                                .substring(0, 16) + ".jsa");
    }

    /** In the background, with the firmware's own script. Without the folder, there are none. */
    void make(Path image, String slot, Path archive) {
        if (slot.isEmpty() || !Files.isWritable(folder) || Files.exists(archive) || !tried.add(archive)) return;
        try (Stream<Path> all = Files.list(folder)) {
            all.filter(old -> String.valueOf(old.getFileName()).startsWith(slot + "-"))
                    .forEach(Archives::drop);
            ProcessBuilder script = new ProcessBuilder(
                    "nice",
                    "-n",
                    "29",
                    "timeout",
                    "" + MADE_WITHIN.toSeconds(),
                    "sh",
                    image.resolve("make-archive").toString(),
                    archive.toString());
            script.environment().put("JAVA_HOME", System.getProperty("java.home"));
            script.redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException unmade) {
            // The radio only starts later.
        }
    }

    /** A damaged archive can crash a good firmware, so none outlasts a crash. */
    static void drop(Path archive) {
        try {
            Files.deleteIfExists(archive);
        } catch (IOException readOnly) {
            // The loader leaves it out from now on all the same.
        }
    }
}
