package io.talkaround.firmware.thread;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** Starts the radio's threads, all at boot, and knows what each has allocated. */
public final class Threads {
    /** Loading the JVM's management classes takes too long to leave to the core. */
    private static final class Meter {
        static final ThreadMXBean BEAN = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    }

    private static final Duration ENDS_WITHIN = Duration.ofSeconds(3);

    private final Watchdog watchdog = new Watchdog();
    private final List<Thread> all = new ArrayList<>();
    private final Thread.UncaughtExceptionHandler onDeath;

    /** The calling thread becomes the core. */
    public Threads(Thread.UncaughtExceptionHandler onDeath) {
        this.onDeath = onDeath;
        Thread.currentThread().setName("core");
        all.add(Thread.currentThread());
    }

    public Watchdog watchdog() {
        return watchdog;
    }

    /** Starts a thread under the watchdog. */
    public void start(String name, Runnable body, LongSupplier poke) {
        watchdog.watch(name, poke);
        start(name, body);
    }

    /** Starts a thread that may rightly wait for ever, as for the user's input. */
    public void start(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler(onDeath);
        all.add(thread);
        thread.start();
    }

    /** Waits for the named thread to end, but not for one that hangs in a device or a pipe. */
    public boolean awaitEnd(String name) throws InterruptedException {
        for (Thread thread : all) {
            if (!thread.getName().equals(name)) continue;
            thread.join(ENDS_WITHIN.toMillis());
            if (thread.isAlive()) return false;
        }
        return true;
    }

    public static long allocatedByThisThread() {
        return Meter.BEAN.getCurrentThreadAllocatedBytes();
    }

    /** Heap bytes since each living thread started, by its name. */
    public Map<String, Long> allocatedBytes() {
        Map<String, Long> bytes = new LinkedHashMap<>();
        for (Thread thread : all) {
            if (thread.isAlive()) bytes.put(thread.getName(), Meter.BEAN.getThreadAllocatedBytes(thread.getId()));
        }
        return bytes;
    }
}
