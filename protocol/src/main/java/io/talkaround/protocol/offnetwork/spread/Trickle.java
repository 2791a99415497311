package io.talkaround.protocol.offnetwork.spread;

import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** When to say what the radio has (RFC 6206 4.2, with k = 1): often while neighbours differ, and seldom once they agree. */
final class Trickle {
    private static final Duration I_MIN = Duration.ofSeconds(1), I_MAX = Duration.ofSeconds(32);

    private final Channel channel;
    private final Runnable transmit;
    private final BooleanSupplier hasNews;
    private final Timer turn;
    private final Timer end;
    private long intervalNs = I_MAX.toNanos();
    private boolean heardTheSame;
    private boolean putOff;

    /** The interval stays at its shortest while there is news. */
    Trickle(Channel channel, Runnable transmit, BooleanSupplier hasNews) {
        this.channel = channel;
        this.transmit = transmit;
        this.hasNews = hasNews;
        turn = channel.timers.timer("offer", I_MIN, this::onTurn);
        end = channel.timers.timer("offer interval", I_MIN, this::onEnd);
    }

    void onConsistent() {
        heardTheSame = true; // 3
    }

    void reset() {
        if (intervalNs > I_MIN.toNanos()) begin(I_MIN.toNanos()); // 6
    }

    private void begin(long lengthNs) {
        intervalNs = lengthNs;
        heardTheSame = false; // 2
        turn.startFor(channel.laterHalfOf(lengthNs));
        end.startFor(lengthNs);
    }

    private void onTurn() {
        putOff = !channel.isFree();
        if (!heardTheSame && !putOff) transmit.run(); // 4
    }

    private void onEnd() {
        if (hasNews.getAsBoolean()) begin(I_MIN.toNanos());
        else begin(putOff ? intervalNs : Math.min(2 * intervalNs, I_MAX.toNanos())); // 5
    }
}
