package io.talkaround.firmware.thread;

import io.talkaround.firmware.cli.Printable;
import java.util.LinkedHashMap;
import java.util.Map;

/** The log, on standard error. Any thread may write to it; only the worker prints, so a stuck log holds up no speech. */
public final class Log {
    private static final int DISTINCT_WARNINGS = 64;

    private final Worker worker;
    private final boolean enabled;

    /** The worker's alone. */
    private final Map<String, Long> repeats = new LinkedHashMap<>();

    public Log(Worker worker, boolean enabled) {
        this.worker = worker;
        this.enabled = enabled;
    }

    public void info(String message) {
        if (enabled) worker.submit(() -> System.err.println("INFO: " + Printable.of(message)));
    }

    /** A warning that repeats is written again only at its 10th, 100th, ... time, so it cannot fill a disk. */
    public void warn(String message) {
        if (enabled) worker.submit(() -> write(Printable.of(message)));
    }

    private void write(String message) {
        long times = repeats.merge(message, 1L, Long::sum);
        if (repeats.size() > DISTINCT_WARNINGS)
            repeats.remove(repeats.keySet().iterator().next());
        if (times == 1) System.err.println("WARN: " + message);
        else if (Long.toString(times).matches("10+")) System.err.println("WARN: " + message + " (" + times + " times)");
    }
}
