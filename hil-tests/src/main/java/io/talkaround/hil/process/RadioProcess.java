package io.talkaround.hil.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A running radio with {@code --mmi stdio}. */
public final class RadioProcess implements AutoCloseable {
    /** Generous, for a loaded machine: nothing that works takes this long. */
    public static final Duration PATIENCE = Duration.ofSeconds(45);

    private static final int LOG_CHARACTERS = 4000;

    private final String name;
    private final Process process;
    private final Thread logReader;
    private final List<RadioEvent> events = new ArrayList<>();
    private final StringBuilder log = new StringBuilder();
    private int awaited;
    private boolean ended;

    /** {@code onEvent} is called on a thread of this radio's own. */
    public RadioProcess(String name, ProcessBuilder command, Consumer<RadioEvent> onEvent) throws IOException {
        this.name = name;
        process = command.start();
        logReader = read(name + " log", this::readLog);
        read(name + " events", () -> readEvents(onEvent));
    }

    /** Starts this build's {@code talkaround run} on this machine. */
    public static RadioProcess run(String name, List<String> options, Consumer<RadioEvent> onEvent) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("run", "--mmi", "stdio"));
        arguments.addAll(options);
        return new RadioProcess(name, new ProcessBuilder(Launcher.talkaround(arguments)), onEvent);
    }

    public String name() {
        return name;
    }

    public Process process() {
        return process;
    }

    public void send(String command) throws IOException {
        process.getOutputStream().write((command + "\n").getBytes(UTF_8));
        process.getOutputStream().flush();
    }

    /** The first event of this name after the one that was last awaited. Throws, saying what came, if there is none. */
    public RadioEvent await(String event) throws IOException {
        return await(event, any -> true);
    }

    public RadioEvent await(String event, Predicate<RadioEvent> wanted) throws IOException {
        int from = cursor();
        return next(heard -> heard.name().equals(event) && wanted.test(heard), PATIENCE)
                .orElseThrow(() -> new IOException(name + " did not report '" + event + "'. " + account(from)));
    }

    /** Like {@link #await}, but empty if no such event comes in time. */
    public synchronized Optional<RadioEvent> next(Predicate<RadioEvent> wanted, Duration limit) throws IOException {
        long deadlineNs = System.nanoTime() + limit.toNanos();
        for (int i = awaited; ; i++) {
            while (i == events.size()) {
                long leftNs = deadlineNs - System.nanoTime();
                if (ended || leftNs <= 0) return Optional.empty();
                try {
                    TimeUnit.NANOSECONDS.timedWait(this, leftNs);
                } catch (InterruptedException stop) {
                    Thread.currentThread().interrupt();
                    throw new InterruptedIOException("Interrupted while waiting for " + name + ".");
                }
            }
            if (wanted.test(events.get(i))) {
                awaited = i + 1;
                return Optional.of(events.get(i));
            }
        }
    }

    /** Asks for the status. Events that came before it can still be awaited. */
    public synchronized RadioEvent status() throws IOException {
        int cursor = awaited;
        awaited = events.size();
        try {
            send("status");
            return await("status");
        } finally {
            awaited = cursor;
        }
    }

    public synchronized List<RadioEvent> events() {
        return List.copyOf(events);
    }

    /** The end of what the radio has written to standard error. */
    public synchronized String log() {
        return log.toString().strip();
    }

    /** Ends the radio's input, which switches it off, and returns its exit status. */
    public int stop() throws IOException, InterruptedException {
        process.getOutputStream().close();
        return awaitExit();
    }

    public int awaitExit() throws IOException, InterruptedException {
        if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) throw new IOException(name + " did not stop.");
        logReader.join(PATIENCE.toMillis());
        return process.exitValue();
    }

    /** Cuts the power. */
    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }

    private synchronized int cursor() {
        return awaited;
    }

    private synchronized String account(int from) {
        List<RadioEvent> since = events.subList(Math.max(from, events.size() - 10), events.size());
        return (ended ? "It has stopped. " : "") + (since.isEmpty() ? "" : "It reported " + since + ". ") + log();
    }

    private void readEvents(Consumer<RadioEvent> onEvent) {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                RadioEvent event = RadioEvent.parse(line);
                onEvent.accept(event);
                add(event);
            }
            logReader.join(1000); // so that whoever finds the radio gone also finds out why
        } catch (IOException | InterruptedException gone) {
            // The same as the end of its output.
        } finally {
            add(null);
        }
    }

    private synchronized void add(@Nullable RadioEvent event) {
        if (event == null) ended = true;
        else events.add(event);
        notifyAll();
    }

    private void readLog() {
        try (BufferedReader lines = process.errorReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) note(line);
        } catch (IOException gone) {
            // The same as the end of its log.
        }
    }

    private synchronized void note(String line) {
        log.append(line).append('\n').delete(0, Math.max(0, log.length() - LOG_CHARACTERS));
    }

    private static Thread read(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
