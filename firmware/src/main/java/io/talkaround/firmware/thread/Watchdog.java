package io.talkaround.firmware.thread;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Decides whether every thread has made progress. A thread that is merely idle is woken to show it. */
public final class Watchdog {
    private static final class Watched {
        final String name;
        final LongSupplier poke;
        long whenLastFed = -1;
        long latest;

        Watched(String name, LongSupplier poke) {
            this.name = name;
            this.poke = poke;
        }
    }

    private final List<Watched> threads = new ArrayList<>();

    /** {@code poke} wakes the thread, and returns how often it has been round its loop. */
    public void watch(String name, LongSupplier poke) {
        threads.add(new Watched(name, poke));
    }

    /** The name of a thread that has not moved since the last time that all had; null if all have. */
    public @Nullable String laggard() {
        String laggard = null;
        for (int i = 0; i < threads.size(); i++) {
            Watched thread = threads.get(i);
            thread.latest = thread.poke.getAsLong();
            if (thread.latest == thread.whenLastFed) laggard = thread.name;
        }
        for (int i = 0; laggard == null && i < threads.size(); i++) threads.get(i).whenLastFed = threads.get(i).latest;
        return laggard;
    }
}
