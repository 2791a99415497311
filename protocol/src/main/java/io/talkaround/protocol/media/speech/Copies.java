package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.time.Timers;

/**
 * Knows a group's speech again when it comes by the other bearer. A gateway passes frames on as they are, so a copy has
 * the octets of its original. Each original answers for one copy.
 */
public final class Copies {
    /** More than a gateway can hold back. */
    private static final int FRAMES = 2048;

    private static final long REMEMBERED_NS = FRAMES * AmrFrames.FRAME_NS;
    private static final long JITTER_NS = 3 * AmrFrames.FRAME_NS;
    private static final long FNV_BASIS = 0xCBF29CE484222325L, FNV_PRIME = 0x100000001B3L;
    private static final long FORGOTTEN = 0;
    private static final int NOT_FOUND = -1;

    private final Timers timers;
    private final long[] prints = new long[FRAMES];
    private final long[] heardNs = new long[FRAMES];
    private long count;

    private long copySsrc;
    private long copyUntilNs = Long.MIN_VALUE;

    public Copies(Timers timers) {
        this.timers = timers;
    }

    /** A packet's repeats of earlier frames count once. */
    public void remember(Talkpath call, AmrFrames frames) {
        for (int i = 0; i < frames.count(); i++) {
            if (frames.isEmpty(i)) continue;
            long print = printOf(call.via(), call, frames.frame(i));
            if (frames.count() == 1 || find(print, AmrFrames.MAX_FRAMES) == NOT_FOUND) add(print);
        }
    }

    void remember(Talkpath call, byte[] frame) {
        add(printOf(call.via(), call, frame));
    }

    /** The frame has been carried into that call, and a copy could now come only from the side that it left. */
    void onCarried(Talkpath into, byte[] frame) {
        int slot = find(printOf(into.via().other(), into, frame), FRAMES);
        if (slot != NOT_FOUND) prints[slot] = printOf(into.via(), into, frame);
    }

    /** Whether that stream has just been found to be a copy, and has yet to catch up with its original. */
    boolean lags(long ssrc) {
        return ssrc == copySsrc && timers.nowNs() < copyUntilNs;
    }

    /** A frame that the original lost is no news either: it would come alone, and out of its place. */
    public boolean include(Talkpath call, RtpPacket packet, AmrFrames frames) {
        for (int i = 0; i < frames.count(); i++) {
            int slot = frames.isEmpty(i) ? NOT_FOUND : find(printOf(call.via().other(), call, frames.frame(i)), FRAMES);
            if (slot == NOT_FOUND) continue;
            prints[slot] = FORGOTTEN;
            copySsrc = packet.ssrc();
            copyUntilNs = timers.nowNs() + JITTER_NS + endOfRunNs(slot) - heardNs[slot];
        }
        return lags(packet.ssrc());
    }

    /** When the last frame was heard that follows this one without a pause. */
    private long endOfRunNs(int slot) {
        int last = slot, newest = (int) ((count - 1) % FRAMES);
        while (last != newest && heardNs[(last + 1) % FRAMES] - heardNs[last] < Scanner.QUIET_AFTER_NS)
            last = (last + 1) % FRAMES;
        return heardNs[last];
    }

    private void add(long print) {
        int slot = (int) (count++ % FRAMES);
        prints[slot] = print;
        heardNs[slot] = timers.nowNs();
    }

    private int find(long print, int amongLast) {
        for (long n = count - 1; n >= Math.max(0, count - amongLast); n--) {
            int slot = (int) (n % FRAMES);
            if (timers.nowNs() - heardNs[slot] > REMEMBERED_NS) break;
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
