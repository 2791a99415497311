package io.talkaround.protocol.offnetwork.spread;

import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timer;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.BitSet;

/** Sends the blocks of a whole parcel that others ask for. It goes round, so no request can starve another. */
final class Serving {
    static final Duration PACE = Duration.ofMillis(50);
    /** After so many rounds of the parcel it slows down, so that endless requests cost little. */
    static final int ROUNDS = 10;

    private static final Duration SLOW_PACE = Duration.ofMillis(500);
    /** Long enough that, of all who could answer a request to anybody, few do so at once. */
    private static final Duration ANSWER_WITHIN = Duration.ofMillis(600);

    final Parcel parcel;
    private final Channel channel;
    private final BitSet asked = new BitSet();
    private final Throttle allowance;
    private final Timer next;
    private int cursor;

    Serving(Channel channel, Parcel parcel) {
        this.channel = channel;
        this.parcel = parcel;
        allowance = new Throttle(ROUNDS * parcel.blocks(), SLOW_PACE);
        next = channel.timers.timer("send a block", PACE, this::send);
    }

    /** A request to anybody gets one block, by which the asker learns whom to ask for the rest. */
    void onWant(int server, BitSet blocks) {
        if (blocks.isEmpty() || blocks.length() > parcel.blocks()) {
            channel.count(Spreader.Count.MALFORMED);
        } else if (server == channel.self) {
            asked.or(blocks);
            next.startIfStopped();
        } else if (server == Channel.ANYBODY) {
            asked.set(blocks.nextSetBit(0));
            if (!next.isRunning()) next.startFor(channel.laterHalfOf(ANSWER_WITHIN.toNanos()));
        }
    }

    /** Another radio has sent it. */
    void onBlock(int block, ByteBuffer content) {
        if (parcel.take(block, content)) asked.clear(block);
        else channel.count(Spreader.Count.FORGED);
    }

    void stop() {
        next.stop();
    }

    private void send() {
        if (asked.isEmpty()) return;
        if (!channel.isFree() || !allowance.admits(channel.timers.nowNs())) {
            next.startFor(SLOW_PACE.toNanos());
            return;
        }
        int block = asked.nextSetBit(asked.length() > cursor ? cursor : 0);
        asked.clear(block);
        cursor = block + 1;
        channel.begin(Channel.Kind.BLOCK, parcel.head().version())
                .putInt(channel.self)
                .putChar((char) block)
                .put(parcel.block(block));
        channel.send();
        channel.timers.countFromNow();
        next.start();
    }
}
