package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.media.rtcp.Reception;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import org.jspecify.annotations.Nullable;

/** One talker's packets as they arrive: which are lost, and which of their frames have come before (RFC 4867 4.1). */
final class Depacketiser {
    /** TS 26.114 7.4.2 has no more in a packet, so a stream that goes back further has started over. */
    private static final int FURTHEST_BACK = Speech.MAX_FRAMES_PER_PACKET;

    final Reception reception = new Reception();
    long heardNs = Long.MIN_VALUE;

    private boolean known;
    private int newestTimestamp;
    /** Bit n tells of the frame that is n before the newest. */
    private long had;

    /** How many frames of a packet are new, in a stream that repeats; else 0. */
    private int step;

    private boolean wasOver;
    private int repeats;

    void reset(long ssrc) {
        reception.reset(ssrc);
        known = false;
        step = 0;
        repeats = 0;
    }

    /** How many frames the last packet reached back. */
    int repeats() {
        return repeats;
    }

    /** Passes on the packet's new frames, and of its repeats those that have not come before. */
    void take(RtpPacket packet, AmrFrames frames, long nowNs, @Nullable SpeechOutput speaker) {
        int count = frames.count(), first = packet.timestamp();
        int newest = first + (count - 1) * AmrFrames.FRAME_SAMPLES;
        int packetsAhead = reception.add(packet.sequence(), newest, nowNs);
        int framesAhead = known
                ? Math.floorDiv(newest - newestTimestamp + AmrFrames.FRAME_SAMPLES / 2, AmrFrames.FRAME_SAMPLES)
                : Long.SIZE;
        if (framesAhead < -FURTHEST_BACK) framesAhead = Long.SIZE;
        repeats = count - newFrames(frames, packetsAhead, framesAhead);
        if (framesAhead > 0) {
            had = framesAhead < Long.SIZE ? had << framesAhead : 0;
            newestTimestamp = newest;
        }
        known = true;
        heardNs = nowNs;

        int ssrc = (int) packet.ssrc();
        for (int n = 0; n < count; n++) {
            int i = (repeats + n) % count; // The new frames first, since the listener keeps time by them.
            long bit = 1L << (count - 1 - i + Math.max(0, -framesAhead));
            boolean empty = frames.isEmpty(i);
            if (empty ? repeats > 0 : i < repeats && (had & bit) != 0) continue;
            if (!empty) had |= bit;
            if (speaker == null) continue;
            int timestamp = first + i * AmrFrames.FRAME_SAMPLES;
            if (i < repeats) speaker.playRepeat(ssrc, timestamp, frames.frame(i), frames.length(i), repeats);
            else speaker.play(ssrc, timestamp, frames.frame(i), frames.length(i));
        }
        // Repeats alone mean that the speech is over, and the speaker would stretch its last sound until the Floor
        // Release.
        boolean over = packetsAhead > 0 && repeats > 0 && (repeats == count || frames.isEmpty(count - 1));
        if (over && !wasOver && speaker != null) speaker.endOfBurst(ssrc);
        if (packetsAhead >= 0) wasOver = over;
    }

    /** No field tells repeats from new frames. But a stream that repeats moves on by fewer frames than a packet has. */
    private int newFrames(AmrFrames frames, int packetsAhead, int framesAhead) {
        int count = frames.count();
        if (packetsAhead > 0 && framesAhead < Long.SIZE && (framesAhead > 0 || step > 0)) {
            int perPacket = Math.max(0, framesAhead) / packetsAhead;
            if (perPacket > 0) step = perPacket < count ? perPacket : 0;
            if (step > 0) return Math.min(perPacket, count);
        }
        boolean overtaken = packetsAhead <= 0 && framesAhead <= 0;
        return step > 0 && overtaken ? Math.min(step, count) : frames.afterLastGap();
    }
}
