package io.talkaround.audio.device;

import io.talkaround.audio.Pcm;
import java.util.concurrent.locks.LockSupport;

/** Paces a thread by the samples that it has handled, so that waking late does not add up. */
final class SampleClock {
    private long dueNs;

    void set(long nowNs) {
        dueNs = nowNs;
    }

    long dueNs() {
        return dueNs;
    }

    /** Waits until so many more samples have had their time, and returns that time. */
    long await(int samples) {
        dueNs += samples * Pcm.SAMPLE_NS;
        for (long left = dueNs - System.nanoTime(); left > 0; left = dueNs - System.nanoTime()) {
            if (Thread.currentThread().isInterrupted()) break; // Parking would spin.
            LockSupport.parkNanos(left);
        }
        return dueNs;
    }
}
