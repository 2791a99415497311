package io.talkaround.protocol.media.rtp;

import java.nio.ByteBuffer;

/** A view of one RTP packet (RFC 3550 5.1), valid until the next wrap. */
public final class RtpPacket {
    /** Holds {@link AmrFrames#MAX_FRAMES} of the largest frames. */
    public static final int MAX_OCTETS = 2048;

    static final int HEADER_OCTETS = 12;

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
