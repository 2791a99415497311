package io.talkaround.protocol.onnetwork.sip;

import java.time.Duration;
import java.util.random.RandomGenerator;

/** Waits that double up to a cap, each drawn from its upper half so that a fleet does not come back at once (RFC 5626 4.5). */
public final class BackOff {
    private final long firstNs;
    private final long capNs;
    private final RandomGenerator random;
    private long boundNs;

    public BackOff(Duration first, Duration cap, RandomGenerator random) {
        this.random = random;
        firstNs = first.toNanos();
        capNs = cap.toNanos();
        boundNs = firstNs;
    }

    public long nextNs() {
        long waitNs = random.nextLong(boundNs / 2, boundNs);
        boundNs = Math.min(2 * boundNs, capNs);
        return waitNs;
    }

    public void reset() {
        boundNs = firstNs;
    }
}
