package io.talkaround.firmware.wifi;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * What Linux says of its network interfaces, and the programs that change them.
 *
 * @param interfaces sysfs's folder of them
 * @param folders where the programs are; an ordinary user's PATH lacks some
 */
public record Machine(Path interfaces, List<Path> folders) {
    public static final Machine THIS = new Machine(
            Path.of("/sys/class/net"),
            Stream.of("/usr/sbin", "/usr/bin", "/sbin", "/bin").map(Path::of).toList());

    private static final int PATIENCE_S = 20;

    /** Empty if there is no such file. */
    String read(String path) {
        try {
            return Files.readString(interfaces.resolve(path)).strip();
        } catch (IOException absent) {
            return "";
        }
    }

    void write(String path, String value) throws Failure {
        try {
            Files.writeString(interfaces.resolve(path), value);
        } catch (IOException trouble) {
            throw Failure.jobFailed(interfaces.resolve(path) + " cannot be written: " + FileTrouble.cause(trouble)
                    + ". Run this with sudo.");
        }
    }

    List<String> list(String folder) {
        try (Stream<Path> files = Files.list(interfaces.resolve(folder))) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .sorted()
                    .toList();
        } catch (IOException absent) {
            return List.of();
        }
    }

    /** The output of a command whose failure is an answer too. */
    Optional<String> ask(String command) {
        try {
            return Optional.of(run(command));
        } catch (Failure refused) {
            return Optional.empty();
        }
    }

    /** No shell sees the command. It is split at its spaces, and {@code whole} is added as it is. */
    String run(String command, String... whole) throws Failure {
        List<String> words = new ArrayList<>(List.of(command.split(" ", -1)));
        words.addAll(List.of(whole));
        String program = words.get(0);
        Path found = folders.stream()
                .map(folder -> folder.resolve(program))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> Failure.jobFailed("The program " + program + " is missing. Run: sudo apt install "
                        + (program.equals("ip") ? "iproute2" : program)));
        words.set(0, found.toString());
        ProcessBuilder builder = new ProcessBuilder(words).redirectErrorStream(true);
        builder.environment().put("LC_ALL", "C");
        try {
            Process process = builder.start();
            var unused = process.onExit()
                    .orTimeout(PATIENCE_S, TimeUnit.SECONDS)
                    .whenComplete((ended, late) -> {
                        if (late != null) process.toHandle().destroyForcibly();
                    });
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() == 0) return output;
            throw Failure.jobFailed("'" + command + "' failed: "
                    + output.lines().findFirst().orElse("it gave no answer").replaceAll("\\.$", "")
                    + (output.contains("not permitted") ? ". Run this with sudo." : ". 'dmesg' may say why."));
        } catch (IOException | InterruptedException trouble) {
            throw Failure.jobFailed("'" + command + "' cannot be run: " + trouble.getMessage() + ".");
        }
    }

    /** The country whose rules the kernel applies, or "00" for those that hold everywhere. */
    String country() throws Failure {
        return Adapter.find("(?m)^country (\\w\\w):", run("iw reg get")).orElse("00");
    }
}
