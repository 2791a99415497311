package io.talkaround.hil.flashcase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.hil.process.Flasher;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A radio under its loader, reached through its MMI socket, which goes and comes with each restart. */
final class LoadedRadio implements AutoCloseable {
    private final Process loader;
    private final Path socket, log;
    private final BlockingQueue<RadioEvent> events = new LinkedBlockingQueue<>();
    private volatile @Nullable SocketChannel connection;

    LoadedRadio(Flasher flasher, String options) throws IOException {
        socket = flasher.folder().resolve("mmi");
        log = flasher.folder().resolve("loader.log");
        loader = flasher.command("boot --mmi mmi " + options)
                .redirectOutput(log.toFile())
                .start();
        Thread listener = new Thread(this::listen, "loaded radio");
        listener.setDaemon(true);
        listener.start();
    }

    private void listen() {
        while (loader.isAlive()) {
            try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
                    BufferedReader lines = new BufferedReader(Channels.newReader(channel, UTF_8))) {
                connection = channel;
                for (String line = lines.readLine(); line != null; line = lines.readLine())
                    events.add(RadioEvent.parse(line));
            } catch (IOException restarting) {
                LockSupport.parkNanos(50_000_000);
            }
        }
    }

    ProcessHandle firmware() {
        return loader.children()
                .filter(child -> child.info().command().orElse("").endsWith("java"))
                .findFirst()
                .orElseThrow();
    }

    void send(String command) throws IOException {
        requireNonNull(connection).write(UTF_8.encode(command + "\n"));
    }

    RadioEvent await(String name) throws IOException, InterruptedException {
        return next(name, RadioProcess.PATIENCE)
                .orElseThrow(() -> new IOException("no '" + name + "'. " + lastWords()));
    }

    Optional<RadioEvent> next(String name, Duration limit) throws InterruptedException {
        long untilNs = System.nanoTime() + limit.toNanos();
        while (true) {
            RadioEvent event = events.poll(untilNs - System.nanoTime(), TimeUnit.NANOSECONDS);
            if (event == null || event.name().equals(name)) return Optional.ofNullable(event);
        }
    }

    private String lastWords() {
        try {
            String all = Files.readString(log);
            return all.substring(Math.max(0, all.length() - 1000));
        } catch (IOException unreadable) {
            return "";
        }
    }

    @Override
    public void close() {
        List<ProcessHandle> children = loader.descendants().toList();
        loader.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
        children.forEach(child ->
                child.onExit().completeOnTimeout(child, 2, TimeUnit.SECONDS).join());
    }
}
