package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import java.util.function.Consumer;

/** Tells of a device's failure and its return, and says when to try it again. For the device's own thread. */
public final class Outage {
    private static final long FIRST_WAIT_NS = 250_000_000;
    private static final long LONGEST_WAIT_NS = 4_000_000_000L;

    private final String back;
    private final Consumer<String> fault;
    private final Consumer<String> recovered;
    private long waitNs;
    private long retryNs;

    public Outage(String part, Consumer<String> fault, Consumer<String> recovered) {
        this.back = "The " + part + " works again.";
        this.fault = fault;
        this.recovered = recovered;
    }

    public boolean isOn() {
        return waitNs > 0;
    }

    /** Not positive once the next try is due. */
    public long untilRetryNs(long nowNs) {
        return retryNs - nowNs;
    }

    /** The user has lost something by it, and is told. */
    public void report(AudioException trouble, long nowNs) {
        fault.accept(String.valueOf(trouble.getMessage()));
        failed(nowNs);
    }

    public void failed(long nowNs) {
        waitNs = Math.min(LONGEST_WAIT_NS, Math.max(FIRST_WAIT_NS, 2 * waitNs));
        retryNs = nowNs + waitNs;
    }

    public void worked() {
        if (isOn()) recovered.accept(back);
        waitNs = 0;
    }
}
