package io.talkaround.protocol.offnetwork;

import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.time.Throttles;
import java.net.InetAddress;
import java.time.Duration;

/**
 * Bounds what call control, which nothing authenticates, can cost the radio. Each sender has an allowance for each kind
 * of message, so a flood of one kind from one place holds up little else.
 */
final class FloodGate {

    private static final int ALLOWANCES = 128;

    /** A radio that is switched on may answer the calls of all its 256 groups at once. */
    private static final int BURST = 512;

    private static final Duration THEN_EVERY = Duration.ofMillis(25);

    private final Throttles allowances = new Throttles(ALLOWANCES, BURST, THEN_EVERY);

    boolean admits(MonpMessage message, InetAddress from, long nowNs) {
        int hash = 31 * message.getClass().getName().hashCode() + from.hashCode();
        return allowances.admits(hash, nowNs);
    }
}
