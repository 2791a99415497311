package io.talkaround.flash.boot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** One radio process. Its log passes through, and the last line is kept as the reason for an exit. */
final class Firmware {
    private static final int MAX_LINE = 300;

    private final Process process;
    private final Path mmi;
    private final Thread log;
    private volatile String lastLine = "";

    Firmware(ProcessBuilder command, Path mmi, Runnable onExit) throws IOException {
        this.mmi = mmi;
        process = command.redirectOutput(ProcessBuilder.Redirect.INHERIT).start();
        log = new Thread(this::passLogOn, "log");
        log.setDaemon(true);
        log.start();
        Future<?> unused = process.onExit().thenRun(onExit);
    }

    private void passLogOn() {
        try (BufferedReader lines = process.errorReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                System.err.println(line);
                if (!line.isBlank() && !line.startsWith("\t"))
                    lastLine = line.substring(0, Math.min(line.length(), MAX_LINE));
            }
        } catch (IOException gone) {
            // The same as the end of the log.
        }
    }

    boolean isAlive() {
        return process.isAlive();
    }

    int exitStatus() {
        return process.exitValue();
    }

    String describeExit() throws InterruptedException {
        log.join(1000);
        return "it exited with status " + exitStatus() + (lastLine.isEmpty() ? "" : " (" + lastLine + ")");
    }

    String lastWords() {
        return lastLine;
    }

    /** The radio picks the moment itself, so that no call can begin between a look and the restart. */
    void askToQuitWhenIdle() {

        try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            channel.configureBlocking(false);
            if (channel.connect(UnixDomainSocketAddress.of(mmi))) channel.write(UTF_8.encode("quit when-idle\n"));
        } catch (IOException notListeningYet) {
            // It is asked again at the next look.
        }
    }

    void stop(Duration grace) throws InterruptedException {
        process.toHandle().destroy();
        if (!process.waitFor(grace.toMillis(), TimeUnit.MILLISECONDS)) kill();
    }

    void kill() throws InterruptedException {
        process.toHandle().destroyForcibly();
        process.waitFor();
    }
}
