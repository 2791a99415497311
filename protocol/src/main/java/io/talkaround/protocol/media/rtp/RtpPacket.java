package io.talkaround.protocol.media.rtp;

import java.nio.ByteBuffer;

/** A view of one RTP packet (RFC 3550 5.1), valid until the next wrap. */
public final class RtpPacket {
    /** Holds {@link AmrFrames#MAX_FRAMES} of the largest frames. */
    public static final int MAX_OCTETS = 2048;

    static final int HEADER_OCTETS = 12;

    /** A frame is 5 times 64 samples, so the lowest six bits of the timestamp stay as the sender has chosen them. */
    private static final int PHASE = 0x3F, RELAYED = 43;

    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private int start;
    private int payloadStart;
    private int payloadEnd;

    /** False if the datagram is no RTP packet with a payload. */
    public boolean wrap(ByteBuffer datagram) {
        bytes = datagram;
        start = datagram.position();
        payloadEnd = datagram.limit();
        if (datagram.remaining() <= HEADER_OCTETS || datagram.remaining() > MAX_OCTETS) return false;
        int first = bytes.get(start) & 0xFF;
        if (first >> 6 != 2) return false;
        payloadStart = start + HEADER_OCTETS + 4 * (first & 0x0F);
        if ((first & 0x10) != 0) { // header extension, 5.3.1
            if (payloadStart + 4 > payloadEnd) return false;
            payloadStart += 4 + 4 * (bytes.getShort(payloadStart + 2) & 0xFFFF);
        }
        if ((first & 0x20) != 0) payloadEnd -= bytes.get(payloadEnd - 1) & 0xFF; // padding
        return payloadStart < payloadEnd;
    }

    public int payloadType() {
        return bytes.get(start + 1) & 0x7F;
    }

    /** The marker bit (RFC 4867 4.1). */
    public boolean startsTalkspurt() {
        return bytes.get(start + 1) < 0;
    }

    public int sequence() {
        return bytes.getChar(start + 2);
    }

    public int timestamp() {
        return bytes.getInt(start + 4);
    }

    /** Whether it has a gateway's mark. So has one stream in 64 of a sender who does not know of that. */
    public boolean isRelayed() {
        return isRelayed(timestamp());
    }

    static boolean isRelayed(int timestamp) {
        return (timestamp & PHASE) == RELAYED;
    }

    static int asRelayed(int timestamp) {
        return (timestamp & ~PHASE) | RELAYED;
    }

    public long ssrc() {
        return Integer.toUnsignedLong(bytes.getInt(start + 8));
    }

    ByteBuffer bytes() {
        return bytes;
    }

    int payloadStart() {
        return payloadStart;
    }

    int payloadEnd() {
        return payloadEnd;
    }
}
