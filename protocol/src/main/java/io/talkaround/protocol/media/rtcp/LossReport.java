package io.talkaround.protocol.media.rtcp;

import java.nio.ByteBuffer;

/**
 * What a compound datagram tells of one source's losses: how many, in a report block (RFC 3550 6.4.1), and which, in a
 * Loss RLE block (RFC 3611 4.1).
 */
public final class LossReport {
    static final int LOSS_RLE = 1;
    static final int BIT_VECTOR = 0x8000, VECTOR_BITS = 15;

    private static final int RUN_OF_ARRIVALS = 0x4000;
    private static final int SENDER_INFO_OCTETS = 20, REPORT_BLOCK_OCTETS = 24, RLE_HEADER_OCTETS = 12;

    public final Losses losses = new Losses();

    private final RtcpPacket packet = new RtcpPacket();

    /**
     * Reads what the datagram says of that source into {@link #losses}. False if it says nothing, or is not well formed
     * (RFC 3550 A.2).
     */
    public boolean read(ByteBuffer datagram, long source) {
        losses.clear();
        for (int at = datagram.position(); at < datagram.limit(); ) {
            at = packet.wrap(datagram, at);
            if (at == RtcpPacket.MALFORMED) return false;
            switch (packet.type()) {
                case RtcpPacket.SENDER_REPORT -> readBlocks(RtcpPacket.HEADER_OCTETS + SENDER_INFO_OCTETS, source);
                case RtcpPacket.RECEIVER_REPORT -> readBlocks(RtcpPacket.HEADER_OCTETS, source);
                case RtcpPacket.EXTENDED_REPORT -> readExtended(source);
                default -> {}
            }
        }
        return losses.packets() > 0;
    }

    private void readBlocks(int from, long source) {
        int end = Math.min(packet.length(), from + packet.count() * REPORT_BLOCK_OCTETS);
        for (int at = from; at + REPORT_BLOCK_OCTETS <= end; at += REPORT_BLOCK_OCTETS) {
            if (packet.u32(at) == source) losses.setShare(packet.u8(at + 4));
        }
    }

    /** A block that is thinned leaves packets out, and so says nothing of runs. */
    private void readExtended(long source) {
        for (int at = RtcpPacket.HEADER_OCTETS; at + RLE_HEADER_OCTETS <= packet.length(); ) {
            int end = at + 4 * (packet.u16(at + 2) + 1);
            if (end > packet.length()) return;
            boolean whole = packet.u8(at) == LOSS_RLE && (packet.u8(at + 1) & 0x0F) == 0;
            if (whole && end > at + RLE_HEADER_OCTETS && packet.u32(at + 4) == source) {
                readChunks(at + RLE_HEADER_OCTETS, end, (char) (packet.u16(at + 10) - packet.u16(at + 8)));
            }
            at = end;
        }
    }

    private void readChunks(int from, int end, int packets) {
        losses.clear();
        for (int at = from; at < end; at += 2) {
            int chunk = packet.u16(at), left = packets - losses.packets();
            if (chunk < BIT_VECTOR) {
                losses.add(Math.min(left, chunk % RUN_OF_ARRIVALS), chunk >= RUN_OF_ARRIVALS);
                continue;
            }
            for (int i = 1; i <= Math.min(left, VECTOR_BITS); i++) losses.add(1, (chunk >> (VECTOR_BITS - i) & 1) == 1);
        }
    }
}
