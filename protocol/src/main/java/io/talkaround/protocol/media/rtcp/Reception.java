package io.talkaround.protocol.media.rtcp;

import io.talkaround.protocol.common.McpttId;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Which of one source's packets have arrived since the last report on it (RFC 3550 6.4.1, A.3, A.8). */
public final class Reception {
    /** A packet that five later ones have overtaken is of no more use. */
    private static final int REORDERED_BY_AT_MOST = 5;

    private static final int LONGEST_STRETCH = 10 * LossReport.VECTOR_BITS;
    private static final int LONGEST_RUN = 60;
    private static final long LONGEST_SILENCE_NS = 1_300_000_000;
    private static final long TICK_NS = 62_500;
    private static final int REMEMBERED = 256;
    private static final int REFERENCE_TIME = 4;

    private final boolean[] arrived = new boolean[REMEMBERED];
    private final Losses losses = new Losses();
    private long source = -1;
    private boolean inBurst;
    private long lastNs;
    private int lastTimestamp;
    // Sequence numbers, extended to 32 bits.
    private int from, highest, lastGap;
    private int missing;
    private int jitter16;

    public void reset(long ssrc) {
        source = ssrc;
        inBurst = false;
        Arrays.fill(arrived, true);
        highest = from = lastGap = missing = jitter16 = 0;
        lastNs = Long.MIN_VALUE / 2;
    }

    public long source() {
        return source;
    }

    /** Numbers that are skipped between two bursts may have gone to another call. */
    public void onBurstEnded() {
        inBurst = false;
    }

    /** Returns how far the packet is ahead of all before it: 0 or less if it is late, or follows on from none. */
    public int add(int sequence, int timestamp, long nowNs) {
        int ahead = (short) (sequence - highest);
        boolean followsOn = inBurst && nowNs - lastNs <= LONGEST_SILENCE_NS;
        if (followsOn) {
            int change = Math.abs((int) ((nowNs - lastNs) / TICK_NS) - (timestamp - lastTimestamp));
            jitter16 += Math.min(change, 0xFFFF) - ((jitter16 + 8) >> 4);
        }
        lastNs = nowNs;
        lastTimestamp = timestamp;
        inBurst = true;
        if (!followsOn || Math.abs(ahead) > LONGEST_RUN) {
            highest += (char) (sequence - highest);
            if (ahead != 1) from = highest;
            ahead = 0;
        } else if (ahead > 0) {
            if (ahead > 1) lastGap = highest + ahead;
            for (int i = 1; i < ahead; i++) arrived[slot(highest + i)] = false;
            missing += ahead - 1;
            highest += ahead;
        } else if (!arrived[slot(sequence)] && highest + ahead - from >= 0) {
            missing--;
        }
        arrived[slot(sequence)] = true;
        if (end() - from > LONGEST_STRETCH) from = end() - LONGEST_STRETCH;
        return ahead;
    }

    /** Valid until the next call. */
    public Losses losses() {
        losses.clear();
        if (lastGap - from > 0) {
            for (int at = from; end() - at > 0; at++) losses.add(1, arrived[slot(at)]);
        }
        return losses;
    }

    /** Returns a datagram that tells of {@link #losses}. */
    public ByteBuffer report(RtcpWriter writer, long ownSsrc, McpttId user) {
        writer.begin(ownSsrc, 1)
                .putInt((int) source)
                .putInt(Math.min(255, (int) (256 * losses().share())) << 24 | Math.min(missing, 0x7FFFFF))
                .putInt(highest)
                .putInt(jitter16 >> 4)
                .putLong(0); // No sender report has come.
        writer.name(user);
        int words = (end() - from + 2 * LossReport.VECTOR_BITS - 1) / (2 * LossReport.VECTOR_BITS);
        ByteBuffer out = writer.add(RtcpPacket.EXTENDED_REPORT, 0)
                .putInt(LossReport.LOSS_RLE << 24 | (2 + words))
                .putInt((int) source)
                .putShort((short) from)
                .putShort((short) end());
        for (int at = from; end() - at > 0; ) {
            int chunk = 1;
            for (int i = 0; i < LossReport.VECTOR_BITS; i++, at++)
                chunk = chunk << 1 | (end() - at > 0 && arrived[slot(at)] ? 1 : 0);
            out.putShort((short) chunk);
        }
        if (out.position() % 4 != 0) out.putShort((short) 0);
        // Wireshark 4.0 reads eight octets past the chunks, so a block follows. Its time may be 0 (RFC 3611 4.4).
        out.putInt(REFERENCE_TIME << 24 | 2).putLong(0);
        return writer.end();
    }

    /** The losses so far have been told, by this radio or another. */
    public void onReported() {
        if (end() - from > 0) from = end();
    }

    private int end() {
        return highest + 1 - REORDERED_BY_AT_MOST;
    }

    private static int slot(int sequence) {
        return sequence & (REMEMBERED - 1);
    }
}
