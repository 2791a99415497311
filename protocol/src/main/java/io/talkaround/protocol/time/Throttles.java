package io.talkaround.protocol.time;

import java.time.Duration;
import java.util.Arrays;

/** A fixed number of throttles, which all comers share by a hash. Forged names gain no more than all of them together. */
public final class Throttles {
    private final Throttle[] all;

    public Throttles(int count, int burst, Duration thenEvery) {
        all = new Throttle[count];
        Arrays.setAll(all, each -> new Throttle(burst, thenEvery));
    }

    public boolean admits(int hash, long nowNs) {
        return all[Math.floorMod(hash, all.length)].admits(nowNs);
    }
}
