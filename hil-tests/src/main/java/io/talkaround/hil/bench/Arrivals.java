package io.talkaround.hil.bench;

import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** When packets of one kind came. */
final class Arrivals {
    private final String what;
    private final BlockingQueue<Long> times = new LinkedBlockingQueue<>();

    Arrivals(String what) {
        this.what = what;
    }

    void note() {
        times.add(System.nanoTime());
    }

    /** How long after that moment the next one came. */
    long nsAfter(long momentNs) throws IOException, InterruptedException {
        while (true) {
            Long atNs = times.poll(RadioProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS);
            if (atNs == null) throw new IOException("No " + what + " came.");
            if (atNs - momentNs >= 0) return atNs - momentNs;
        }
    }
}
