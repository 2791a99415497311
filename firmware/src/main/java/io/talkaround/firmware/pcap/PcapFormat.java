package io.talkaround.firmware.pcap;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;

/** The classic pcap file format, holding UDP datagrams under made-up IP headers (link type RAW). */
public final class PcapFormat {
    private static final int MAGIC = 0xA1B2C3D4;
    private static final int LINKTYPE_RAW = 101;
    private static final int RECORD_HEADER = 16;
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int UDP_HEADER = 8;
    private static final byte UDP = 17;

    /** A socket does not tell what arrived; this is what the radio sends to a group with. */
    private static final byte HOP_LIMIT = (byte) 255;

    /** The most that a record adds to its payload. */
    public static final int OVERHEAD = RECORD_HEADER + IPV6_HEADER + UDP_HEADER;

    private static final int KNOWN_ADDRESSES = 1024;

    /** InetAddress hands out its octets only as a fresh copy. */
    private final Map<InetAddress, byte[]> octets = new HashMap<>();

    public static byte[] fileHeader() {
        return ByteBuffer.allocate(24)
                .putInt(MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(0x40000)
                .putInt(LINKTYPE_RAW)
                .array();
    }

    /** Appends one record. The payload's position stays where it is. */
    public void record(
            ByteBuffer out, long utcMicros, InetSocketAddress from, InetSocketAddress to, ByteBuffer payload) {
        byte[] source = octetsOf(from.getAddress());
        byte[] destination = octetsOf(to.getAddress());
        boolean v4 = source.length == 4;
        int udpLength = UDP_HEADER + payload.remaining();
        int ipLength = (v4 ? IPV4_HEADER : IPV6_HEADER) + udpLength;
        out.putInt((int) (utcMicros / 1_000_000)).putInt((int) (utcMicros % 1_000_000));
        out.putInt(ipLength).putInt(ipLength);

        int ipAt = out.position();
        if (v4) { // RFC 791 3.1
            out.putShort((short) 0x4500).putShort((short) ipLength).putInt(0);
            out.put(HOP_LIMIT).put(UDP).putShort((short) 0);
        } else { // RFC 8200 3
            out.putInt(0x60000000).putShort((short) udpLength).put(UDP).put(HOP_LIMIT);
        }
        int addressesAt = out.position();
        out.put(source).put(destination);
        if (v4) out.putShort(ipAt + 10, checksum(out, ipAt, 0));

        int udpAt = out.position();
        out.putShort((short) from.getPort()).putShort((short) to.getPort());
        out.putShort((short) udpLength).putShort((short) 0);
        out.put(out.position(), payload, payload.position(), payload.remaining());
        out.position(udpAt + udpLength);
        // RFC 768: the pseudo-header is the two addresses, the protocol and the length; 0 would mean "no checksum".
        short sum = checksum(out, addressesAt, UDP + udpLength);
        out.putShort(udpAt + 6, sum == 0 ? (short) 0xFFFF : sum);
    }

    /** RFC 1071, over everything from {@code start} to the buffer's position. */
    private static short checksum(ByteBuffer bytes, int start, long initial) {
        long sum = initial;
        for (int at = start; at < bytes.position(); at++) {
            sum += (bytes.get(at) & 0xFF) << ((at - start) % 2 == 0 ? 8 : 0);
        }
        while (sum > 0xFFFF) sum = (sum & 0xFFFF) + (sum >> 16);
        return (short) ~sum;
    }

    private byte[] octetsOf(InetAddress address) {
        if (octets.size() > KNOWN_ADDRESSES) octets.clear();
        return octets.computeIfAbsent(address, InetAddress::getAddress);
    }
}
