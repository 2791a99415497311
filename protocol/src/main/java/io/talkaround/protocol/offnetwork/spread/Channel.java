package io.talkaround.protocol.offnetwork.spread;

import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The team's multicast group, and when it may be used. A datagram is the format (1 octet), its kind (1), a version (8), a
 * body, and a tag (8) that tells the team's own from another's. The tag proves nothing: only the signed tree does.
 */
@SuppressWarnings("EnumOrdinal")
final class Channel {
    /** By their ordinals on the air. */
    enum Kind {
        /** The sender's version, of which it has no parcel. */
        HAVE,
        /** How far the sender is with the keys (1), and the head of its parcel. */
        OFFER,
        /** The radio that is asked (4), and a bit for each block that is wanted. */
        WANT,
        /** The sender (4), the block's number (2), and the block. */
        BLOCK
    }

    record Message(Kind kind, long version, ByteBuffer body) {}

    /** In a WANT: whoever has the parcel. */
    static final int ANYBODY = 0;
    /** Or a lost radio could keep its keys good by talking. */
    static final Duration YIELDS_FOR = Duration.ofMinutes(2);

    private static final int FORMAT = 1, HEADER = 10, TAG = 8;
    private static final int MAX_OCTETS = HEADER + Integer.BYTES + Character.BYTES + Parcel.BLOCK + TAG;

    final Timers timers;
    /** Drawn at each start. */
    final int self;

    final Map<Spreader.Count, Long> counts = new EnumMap<>(Spreader.Count.class);
    private final Spreader.Radio radio;
    private final RandomGenerator random;
    private final byte[] team;
    private final ByteBuffer out = ByteBuffer.allocate(MAX_OCTETS);
    private long busySinceNs = Timers.NEVER;

    Channel(Spreader.Radio radio, Timers timers, RandomGenerator random, byte[] team) {
        this.radio = radio;
        this.timers = timers;
        this.random = random;
        this.team = team.clone();
        self = random.nextInt() | 1;
        for (Spreader.Count what : Spreader.Count.values()) counts.put(what, 0L);
    }

    /** Calls come first, but not for ever. */
    boolean isFree() {
        busySinceNs = radio.isBusy() ? Math.min(busySinceNs, timers.nowNs()) : Timers.NEVER;
        return busySinceNs == Timers.NEVER || timers.nowNs() - busySinceNs >= YIELDS_FOR.toNanos();
    }

    /** At random in the second half of so long. */
    long laterHalfOf(long durationNs) {
        return random.nextLong(durationNs / 2, durationNs);
    }

    /** Returns where the body goes. */
    ByteBuffer begin(Kind kind, long version) {
        return out.clear().put((byte) FORMAT).put((byte) kind.ordinal()).putLong(version);
    }

    void send() {
        radio.send(out.put(tagOf(out.duplicate().flip())).flip());
        count(Spreader.Count.SENT);
    }

    /** Null unless it is this team's. */
    @Nullable
    Message open(ByteBuffer datagram) {
        ByteBuffer in = datagram.slice();
        int end = in.limit() - TAG;
        if (end < HEADER || in.limit() > MAX_OCTETS || in.get(0) != FORMAT) return null;
        if (!in.slice(end, TAG).equals(ByteBuffer.wrap(tagOf(in.slice(0, end))))) return null;
        int kind = Byte.toUnsignedInt(in.get(1));
        return kind < Kind.values().length
                ? new Message(Kind.values()[kind], in.getLong(2), in.slice(HEADER, end - HEADER))
                : null;
    }

    void count(Spreader.Count what) {
        counts.merge(what, 1L, Long::sum);
    }

    private byte[] tagOf(ByteBuffer message) {
        return Arrays.copyOf(Parcel.hash(ByteBuffer.wrap(team), message), TAG);
    }
}
