package io.talkaround.protocol.media.rtcp;

import io.talkaround.protocol.common.McpttId;
import java.nio.ByteBuffer;

/** Builds one compound RTCP datagram at a time in a buffer of its own: a report, a CNAME, then any others (RFC 3550 6.1). */
public final class RtcpWriter {

    private final ByteBuffer out = ByteBuffer.allocate(512);
    private int ssrc;
    private int packetAt;

    /** Starts the datagram with its receiver report. The caller puts that many report blocks into the buffer. */
    public ByteBuffer begin(long senderSsrc, int reportBlocks) {
        ssrc = (int) senderSsrc;
        out.clear();
        return header(RtcpPacket.RECEIVER_REPORT, reportBlocks);
    }

    /** Adds the source description (6.5.1). */
    public void name(McpttId user) {
        user.writeTo(add(RtcpPacket.SOURCE_DESCRIPTION, 1)
                .put((byte) RtcpPacket.CNAME)
                .put((byte) user.length()));
        out.put((byte) 0);
    }

    /** Adds a packet. The caller puts what follows its SSRC into the buffer. */
    public ByteBuffer add(int type, int count) {
        closePacket();
        return header(type, count);
    }

    /** Returns the datagram, valid until the next {@link #begin}. */
    public ByteBuffer end() {
        closePacket();
        return out.flip();
    }

    private ByteBuffer header(int type, int count) {
        packetAt = out.position();
        return out.put((byte) (0x80 | count))
                .put((byte) type)
                .putShort((short) 0)
                .putInt(ssrc);
    }

    private void closePacket() {
        while (out.position() % 4 != 0) out.put((byte) 0);
        out.putShort(packetAt + 2, (short) ((out.position() - packetAt) / 4 - 1));
    }
}
