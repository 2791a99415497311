package io.talkaround.hil.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.process.Scratch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A machine of the rig. Every word that the rig adds to {@code command} is free of spaces and quotes, so it does not
 * matter whether the command hands its arguments on as they are, or to a shell as ssh does.
 *
 * @param command what to put before a command line to run it there; empty for this machine
 * @param talkaround how to start the product there
 * @param link the interface that is the air
 */
public record Board(String name, List<String> command, List<String> talkaround, String link, String address) {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int MAX_OUTPUT = 64 << 20;

    /** Starts {@code talkaround ARGUMENTS}, and waits until it reports {@code ready}. */
    public RadioProcess start(List<String> arguments, Consumer<RadioEvent> onEvent) throws BrokenRig {
        List<String> line =
                Stream.of(command, talkaround, arguments).flatMap(List::stream).toList();
        RadioProcess process = null;
        try {
            process = new RadioProcess(name, new ProcessBuilder(line), onEvent);
            process.await("ready");
            return process;
        } catch (IOException trouble) {
            if (process != null) process.close();
            throw new BrokenRig("Talkaround could not be started: " + trouble.getMessage());
        }
    }

    /** Makes a temporary directory there. */
    public String makeDirectory() throws BrokenRig {
        String said = new String(run(new byte[0], "mktemp", "-d", "/tmp/talkaround-hil.XXXXXXXX"), UTF_8).strip();
        if (said.matches("/tmp/talkaround-hil\\.\\w{8}")) return said;
        throw new BrokenRig("The command for " + name + " has to run its arguments and print only their output, but"
                + " for mktemp it printed '" + said.substring(0, Math.min(said.length(), 200)) + "'.");
    }

    public void removeDirectory(String path) throws BrokenRig {
        run(new byte[0], "rm", "-r", path);
    }

    public void write(String path, byte[] content) throws BrokenRig {
        run(content, "dd", "of=" + path);
    }

    public byte[] read(String path) throws BrokenRig {
        return run(new byte[0], "cat", path);
    }

    public void requireReachable() throws BrokenRig {
        run(new byte[0], "true");
    }

    /** Files stand in for pipes, so that a command that hangs cannot hang the rig. */
    byte[] run(byte[] input, String... words) throws BrokenRig {
        List<String> line = Stream.concat(command.stream(), Stream.of(words)).toList();
        String failed = "'" + String.join(" ", line) + "' failed for " + name + ": ";
        try (Scratch files = new Scratch()) {
            Process process = new ProcessBuilder(line)
                    .redirectInput(Files.write(files.resolve("in"), input).toFile())
                    .redirectOutput(files.resolve("out").toFile())
                    .redirectError(files.resolve("err").toFile())
                    .start();
            if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                process.descendants().forEach(ProcessHandle::destroyForcibly);
                process.destroyForcibly();
                throw new BrokenRig(failed + "it did not end within " + PATIENCE.toSeconds() + " s.");
            }
            if (process.exitValue() == 0) return head(files.resolve("out"), MAX_OUTPUT);
            String said = new String(head(files.resolve("err"), 2000), UTF_8).strip();
            throw new BrokenRig(failed + "status " + process.exitValue() + ". " + said);
        } catch (IOException trouble) {
            throw new BrokenRig(failed + trouble.getMessage());
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new BrokenRig(failed + "interrupted.");
        }
    }

    private static byte[] head(Path file, int limit) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(limit);
        }
    }
}
