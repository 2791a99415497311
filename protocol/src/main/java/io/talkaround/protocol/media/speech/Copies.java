package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.time.Timers;
import org.jspecify.annotations.Nullable;

/**
 * Knows a group's speech again when it comes a second time. A gateway passes frames on as they are, and a user in an emergency
 * talks both ways, so a copy has the octets of its original. Each original answers for one copy.
 */
public final class Copies {
    /** How far an unmarked copy may be behind: a server takes seconds to set up a call. */
    public static final long FURTHEST_APART_NS = 3_000_000_000L;

    /** More than a gateway can hold back. */
    private static final int FRAMES = 2048;

    private static final long REMEMBERED_NS = FRAMES * AmrFrames.FRAME_NS;
    private static final long JITTER_NS = 3 * AmrFrames.FRAME_NS;
    private static final long FNV_BASIS = 0xCBF29CE484222325L, FNV_PRIME = 0x100000001B3L;
    private static final long FORGOTTEN = 0;
    private static final int NOT_FOUND = -1;

    private enum Source {
        TALKER,
        GATEWAY,
        /** Heard directly from its talker, and carried to the server by this radio. */
        CARRIED
    }

    /** The stream that was last found to be a copy, and when it will have caught up with its original. */
    private static final class Lag {
        long ssrc;
        long untilNs = Long.MIN_VALUE;

        /** Of the newest packet that was a copy, and when that came. */
        int timestamp;

        long foundNs = Long.MIN_VALUE / 2;

        /** Of the original, if it came straight from them. */
        @Nullable
        McpttId talker;
    }

    private final Timers timers;
    private final long[] prints = new long[FRAMES];
    private final long[] heardNs = new long[FRAMES];
    private final long[] senders = new long[FRAMES];
    private final Source[] sources = new Source[FRAMES];
    private final @Nullable McpttId[] talkers = new McpttId[FRAMES];
    private long count;

    // Both bearers may bring a copy at once.
    private final Lag direct = new Lag(), network = new Lag();

    public Copies(Timers timers) {
        this.timers = timers;
    }

    /** A packet's repeats of earlier frames count once. */
    public void remember(Talkpath call, RtpPacket packet, AmrFrames frames) {
        for (int i = 0; i < frames.count(); i++) {
            if (frames.isEmpty(i)) continue;
            long print = printOf(call.via(), call, frames.frame(i));
            if (frames.count() == 1 || find(print, AmrFrames.MAX_FRAMES, REMEMBERED_NS) == NOT_FOUND)
                add(
                        print,
                        packet.isRelayed() ? Source.GATEWAY : Source.TALKER,
                        call.talkerOf(packet.ssrc()),
                        packet.ssrc());
        }
    }

    /** A frame of the radio's own user. */
    public void remember(Talkpath call, byte[] frame) {
        add(printOf(call.via(), call, frame), Source.TALKER, call.speech.user, call.stream.ssrc());
    }

    /** The frame has been carried into that call, and a copy could now come only from the side that it left. */
    void onCarried(Talkpath into, byte[] frame) {
        int slot = find(printOf(into.via().other(), into, frame), FRAMES, REMEMBERED_NS);
        if (slot == NOT_FOUND) return;
        prints[slot] = printOf(into.via(), into, frame);
        sources[slot] = Source.CARRIED;
    }

    /** Whether the packet is a copy. A frame that the original lost is no news either: it would come alone, and out of its place. */
    public boolean include(Talkpath call, RtpPacket packet, AmrFrames frames) {
        return include(call, packet, frames, false);
    }

    /** @param afterGateway whether the talker may have taken this very call's floor from a gateway that carried their first words */
    boolean include(Talkpath call, RtpPacket packet, AmrFrames frames, boolean afterGateway) {
        Lag lag = call.via() == Via.DIRECT ? direct : network;
        McpttId talker = call.talkerOf(packet.ssrc());
        for (int i = 0; i < frames.count(); i++) {
            if (frames.isEmpty(i)) continue;
            int slot = packet.isRelayed()
                    ? findMarked(call, frames.frame(i), packet.ssrc())
                    : findUnmarked(call, frames.frame(i), talker, afterGateway);
            if (slot == NOT_FOUND) continue;
            prints[slot] = FORGOTTEN;
            if (!isStraggler(lag, packet)) lag.timestamp = packet.timestamp();
            lag.foundNs = timers.nowNs();
            lag.ssrc = packet.ssrc();
            lag.talker = packet.isRelayed() || sources[slot] == Source.GATEWAY ? null : talkers[slot];
            lag.untilNs = timers.nowNs() + JITTER_NS + endOfRunNs(slot) - heardNs[slot];
        }
        return packet.ssrc() == lag.ssrc
                && mayBeOne(lag.talker, talker)
                && (timers.nowNs() < lag.untilNs || isStraggler(lag, packet));
    }

    /** A packet that the link has held back or repeated, whose original has answered already. */
    private boolean isStraggler(Lag lag, RtpPacket packet) {
        return packet.ssrc() == lag.ssrc
                && packet.timestamp() - lag.timestamp <= 0
                && timers.nowNs() - lag.foundNs < Scanner.QUIET_AFTER_NS;
    }

    /** Another vendor's timestamps may have the mark by chance, and what such a talker repeats is no gateway's copy. */
    private int findMarked(Talkpath call, byte[] frame, long ssrc) {
        int slot = find(printOf(call.via().other(), call, frame), FRAMES, REMEMBERED_NS);
        return slot != NOT_FOUND && sources[slot] == Source.CARRIED && senders[slot] == ssrc ? NOT_FOUND : slot;
    }

    /** Two users may well send the same recording or the same silence, so speech with no gateway's mark gets a stricter test. */
    private int findUnmarked(Talkpath call, byte[] frame, @Nullable McpttId talker, boolean afterGateway) {
        int slot = find(printOf(call.via().other(), call, frame), FRAMES, FURTHEST_APART_NS);
        if (slot != NOT_FOUND
                && (sources[slot] == Source.GATEWAY
                        || (sources[slot] == Source.TALKER && mayBeOne(talkers[slot], talker)))) return slot;
        if (call.via() == Via.DIRECT) return NOT_FOUND;
        slot = find(printOf(Via.NETWORK, call, frame), FRAMES, FURTHEST_APART_NS);
        boolean copy = slot != NOT_FOUND
                && (sources[slot] == Source.CARRIED
                        ? mayBeOne(talkers[slot], talker)
                        : sources[slot] == Source.GATEWAY && afterGateway);
        return copy ? slot : NOT_FOUND;
    }

    /** The Floor Taken that names a talker may be lost, or late. */
    private static boolean mayBeOne(@Nullable McpttId talker, @Nullable McpttId other) {
        return talker == null || other == null || talker.equals(other);
    }

    /** When the last frame was heard that follows this one without a pause. */
    private long endOfRunNs(int slot) {
        int last = slot, newest = (int) ((count - 1) % FRAMES);
        while (last != newest && heardNs[(last + 1) % FRAMES] - heardNs[last] < Scanner.QUIET_AFTER_NS)
            last = (last + 1) % FRAMES;
        return heardNs[last];
    }

    private void add(long print, Source source, @Nullable McpttId talker, long ssrc) {
        // Speech may overtake the Floor Taken that names its talker.
        for (long n = count - 1; talker != null && n >= Math.max(0, count - AmrFrames.MAX_FRAMES); n--) {
            int earlier = (int) (n % FRAMES);
            if (talkers[earlier] != null || timers.nowNs() - heardNs[earlier] > Scanner.QUIET_AFTER_NS) break;
            talkers[earlier] = talker;
        }
        int slot = (int) (count++ % FRAMES);
        prints[slot] = print;
        heardNs[slot] = timers.nowNs();
        sources[slot] = source;
        senders[slot] = ssrc;
        talkers[slot] = talker;
    }

    private int find(long print, int amongLast, long withinNs) {
        for (long n = count - 1; n >= Math.max(0, count - amongLast); n--) {
            int slot = (int) (n % FRAMES);
            if (timers.nowNs() - heardNs[slot] > withinNs) break;
            if (prints[slot] == print) return slot;
        }
        return NOT_FOUND;
    }

    private static long printOf(Via via, Talkpath call, byte[] frame) {
        long print = (FNV_BASIS ^ (2L * call.with().hashCode() + (via == Via.DIRECT ? 0 : 1))) * FNV_PRIME;
        for (int i = AmrFrames.octetsOf(AmrFrames.typeOf(frame)) - 1; i >= 0; i--)
            print = (print ^ (frame[i] & 0xFF)) * FNV_PRIME;
        return print;
    }
}
