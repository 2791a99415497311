package io.talkaround.hil.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.flash.command.FlashCommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@code talkaround flash}, as a user would run it in a folder. */
public record Flasher(Path folder) {
    /** The arguments are split at spaces. */
    public ProcessBuilder command(String arguments) {
        return new ProcessBuilder(Launcher.java(FlashCommand.class, List.of(arguments.split(" ", -1))))
                .directory(folder.toFile())
                .redirectErrorStream(true);
    }

    /** What it printed. Throws that, unless it succeeds. */
    public String run(String arguments) throws IOException {
        return finish(command(arguments).start());
    }

    public static String finish(Process process) throws IOException {
        String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        if (process.onExit().join().exitValue() != 0) throw new IOException(said);
        return said;
    }
}
