package io.talkaround.hil.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.Main;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Command lines that start this build in a JVM of its own. */
public final class Launcher {
    private Launcher() {}

    /** {@code talkaround ARGUMENTS}, with a radio's JVM options. A radio runs from the image, as it does in the field. */
    public static List<String> talkaround(List<String> arguments) {
        boolean packaged = Main.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath()
                .endsWith(".jar");
        if (!packaged || arguments.indexOf("run") != 0) return java(Main.class, arguments);
        String archive = System.getProperty("talkaround.archive");
        return java(
                archive == null ? List.of() : List.of("-XX:SharedArchiveFile=" + archive),
                image().resolve("lib") + "/*",
                Main.class,
                arguments);
    }

    public static List<String> java(Class<?> main, List<String> arguments) {
        return java(List.of(), System.getProperty("java.class.path"), main, arguments);
    }

    public static List<String> java(List<String> options, String classPath, Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(tool("java"));
        command.addAll(radioOptions());
        command.addAll(options);
        command.addAll(List.of("-Dtalkaround.image=" + image(), "-cp", classPath, main.getName()));
        command.addAll(arguments);
        return command;
    }

    /** A program of the JDK. */
    public static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    /** This build of the firmware, as a slot would hold it. */
    public static Path image() {
        return Path.of(System.getProperty("talkaround.image", "/usr/share/talkaround/firmware"));
    }

    private static List<String> radioOptions() {
        try (InputStream file = requireNonNull(Main.class.getResourceAsStream("radio.jvm-options"))) {
            return new String(file.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("-"))
                    .toList();
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
    }
}
