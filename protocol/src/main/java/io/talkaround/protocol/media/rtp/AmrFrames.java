package io.talkaround.protocol.media.rtp;

import java.nio.ByteBuffer;

/** The frames of one RTP payload, each in the storage format of RFC 4867 5.3: a header octet, then the speech bits. */
public final class AmrFrames {
    public static final long FRAME_NS = 20_000_000;
    public static final int FRAME_SAMPLES = 320;
    public static final int MAX_FRAME_OCTETS = 61;

    /** 640 ms; senders stay under the 240 ms of TS 26.114. */
    public static final int MAX_FRAMES = 32;

    /** Speech bits by frame type (TS 26.201 table 2): nine modes, SID, four reserved, SPEECH_LOST, NO_DATA. */
    private static final int[] BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477, 40, -1, -1, -1, -1, 0, 0};

    static final int NO_MODE_REQUEST = 15;
    private static final int NO_DATA = 15;

    /** A whole frame of NO_DATA, with the quality bit. */
    public static final byte EMPTY = NO_DATA << 3 | 4;

    private final byte[][] frames = new byte[MAX_FRAMES][MAX_FRAME_OCTETS];
    private int count;
    private int bitAt;
    private int modeRequest = NO_MODE_REQUEST;

    public int count() {
        return count;
    }

    public byte[] frame(int index) {
        return frames[index];
    }

    public int length(int index) {
        return octetsOf(typeOf(frames[index]));
    }

    /** The CMR of the payload that was last unpacked (4.3.1). */
    int modeRequest() {
        return modeRequest;
    }

    /** The frame type, which is the mode if it is no more than {@link AmrFormat#FASTEST_MODE}. */
    public static int typeOf(byte[] frame) {
        return (frame[0] >> 3) & 0x0F;
    }

    /** The octets of a frame of that mode, with its header. */
    public static int octetsOf(int mode) {
        return 1 + (BITS[mode] + 7) / 8;
    }

    public void clear() {
        count = 0;
    }

    public void add(byte[] frame, int length) {
        System.arraycopy(frame, 0, frames[count++], 0, length);
    }

    public boolean isEmpty(int index) {
        return typeOf(frames[index]) == NO_DATA;
    }

    /** How many frames follow the last NO_DATA that stands between two of speech; all, if there is no such gap. */
    public int afterLastGap() {
        int after = 0;
        while (after < count && !isEmpty(count - 1 - after)) after++;
        int before = count - 1 - after;
        while (before >= 0 && isEmpty(before)) before--;
        return after > 0 && before >= 0 && typeOf(frames[before]) <= AmrFormat.FASTEST_MODE ? after : count;
    }

    /** The length of the payload in the octet-aligned form, which is the longer. */
    public int octetsAtMost() {
        int octets = 1;
        for (int i = 0; i < count; i++) octets += length(i);
        return octets;
    }

    /** Appends the payload (4.3, 4.4) to {@code out}. */
    void pack(ByteBuffer out, boolean octetAligned) {
        bitAt = 8 * out.position();
        put(out, NO_MODE_REQUEST, 4);
        alignIf(octetAligned);
        for (int i = 0; i < count; i++) {
            put(out, i < count - 1 ? 1 : 0, 1);
            put(out, (frames[i][0] >> 2) & 0x1F, 5); // frame type and quality
            alignIf(octetAligned);
        }
        for (int i = 0; i < count; i++) {
            for (int octet = 1, left = bits(i); left > 0; octet++, left -= 8) {
                int width = Math.min(8, left);
                put(out, (frames[i][octet] & 0xFF) >> (8 - width), width);
            }
            alignIf(octetAligned);
        }
        out.position((bitAt + 7) / 8);
    }

    /** Reads the packet's payload. False if its table of contents and its length disagree (4.5.1). */
    public boolean unpack(RtpPacket packet, boolean octetAligned) {
        ByteBuffer in = packet.bytes();
        int endBit = 8 * packet.payloadEnd();
        bitAt = 8 * packet.payloadStart();
        modeRequest = get(in, 4);
        alignIf(octetAligned);
        count = 0;
        int speechBits = 0;
        for (boolean more = true; more; count++) {
            if (count == MAX_FRAMES || bitAt + 6 > endBit) return false;
            more = get(in, 1) == 1;
            frames[count][0] = (byte) (get(in, 5) << 2);
            alignIf(octetAligned);
            if (bits(count) < 0) return false;
            speechBits += octetAligned ? 8 * (length(count) - 1) : bits(count);
        }
        if ((bitAt + speechBits + 7) / 8 != packet.payloadEnd()) return false;
        for (int i = 0; i < count; i++) {
            for (int octet = 1, left = bits(i); left > 0; octet++, left -= 8) {
                int width = Math.min(8, left);
                frames[i][octet] = (byte) (get(in, width) << (8 - width));
            }
            alignIf(octetAligned);
        }
        return true;
    }

    private int bits(int index) {
        return BITS[typeOf(frames[index])];
    }

    private void alignIf(boolean octetAligned) {
        if (octetAligned) bitAt = (bitAt + 7) & ~7;
    }

    /** Writes up to eight bits and zeroes the rest of the last octet touched. */
    private void put(ByteBuffer out, int value, int width) {
        int at = bitAt / 8;
        int used = bitAt % 8;
        int window = value << (16 - used - width);
        out.put(at, (byte) ((used == 0 ? 0 : out.get(at)) | (window >> 8)));
        if (used + width > 8) out.put(at + 1, (byte) window);
        bitAt += width;
    }

    private int get(ByteBuffer in, int width) {
        int at = bitAt / 8;
        int used = bitAt % 8;
        int window = ((in.get(at) & 0xFF) << 8) | (used + width > 8 ? in.get(at + 1) & 0xFF : 0);
        bitAt += width;
        return (window >> (16 - used - width)) & ((1 << width) - 1);
    }
}
