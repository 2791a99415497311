package io.talkaround.protocol.offnetwork.spread;

import io.talkaround.protocol.time.Timer;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * Gets the blocks of a parcel whose head has been verified. As in Deluge it asks one neighbour, and keeps all that it
 * overhears. A neighbour is chosen only by giving a block that was missing, so a stranger cannot draw the requests away.
 */
final class Fetching {
    private static final Duration ASK_WITHIN = Duration.ofMillis(1200);
    private static final long FLOWING_NS = 4 * Serving.PACE.toNanos();
    /** In requests that have brought nothing. After the last it waits for the next offer. */
    private static final int TRY_ANOTHER = 2, GIVE_UP = 15;

    final Parcel parcel;
    private final Channel channel;
    private final Timer ask;
    private int server = Channel.ANYBODY;
    private boolean serverIsSending;
    /** An offer has come since the last request. It is answered even in a call, or the others would go on without this radio. */
    private boolean invited;

    private int inVain;
    private long flowsUntilNs = Long.MIN_VALUE;

    Fetching(Channel channel, Parcel.Head head) {
        this.channel = channel;
        parcel = new Parcel(head);
        ask = channel.timers.timer("ask for blocks", ASK_WITHIN, this::ask);
        onOffer();
    }

    void onOffer() {
        invited = true;
        if (ask.isRunning()) return;
        inVain = 0;
        askLater();
    }

    void onBlock(int sender, int block, ByteBuffer content) {
        boolean missing = !parcel.has(block);
        if (!parcel.take(block, content)) {
            channel.count(parcel.canCheck(block) ? Spreader.Count.FORGED : Spreader.Count.IGNORED);
            return;
        }
        if (missing) {
            server = sender;
            inVain = 0;
            flowsUntilNs = channel.timers.nowNs() + FLOWING_NS;
        }
        serverIsSending |= sender == server;
    }

    /** Whether it has stopped asking, since nobody answers. */
    boolean hasGivenUp() {
        return !ask.isRunning();
    }

    void stop() {
        ask.stop();
    }

    private void ask() {
        if ((channel.isFree() || invited) && channel.timers.nowNs() >= flowsUntilNs) {
            // A server that is sending for others may need a whole round of the parcel to come to this radio's blocks.
            long round = serverIsSending ? parcel.blocks() * Serving.PACE.toNanos() / (ASK_WITHIN.toNanos() / 2) : 0;
            if (inVain >= TRY_ANOTHER + round) server = Channel.ANYBODY;
            if (inVain++ >= GIVE_UP + round) return;
            serverIsSending = false;
            channel.begin(Channel.Kind.WANT, parcel.head().version())
                    .putInt(server)
                    .put(parcel.wanted().toByteArray());
            channel.send();
        }
        invited = false;
        askLater();
    }

    private void askLater() {
        ask.startFor(channel.laterHalfOf(ASK_WITHIN.toNanos()));
    }
}
