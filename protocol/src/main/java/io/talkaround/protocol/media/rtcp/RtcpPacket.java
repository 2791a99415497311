package io.talkaround.protocol.media.rtcp;

import java.nio.ByteBuffer;

/** A view of one packet of a compound RTCP datagram (RFC 3550 6.1), valid until the next wrap. */
public final class RtcpPacket {
    public static final int MALFORMED = -1;
    public static final int SENDER_REPORT = 200, RECEIVER_REPORT = 201, SOURCE_DESCRIPTION = 202, APP = 204;
    /** RFC 3611 2. */
    public static final int EXTENDED_REPORT = 207;

    /** Up to and with the first SSRC. */
    static final int HEADER_OCTETS = 8;

    /** Where the text of a source description's first item begins. */
    public static final int CNAME_AT = 10;

    static final int CNAME = 1;

    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private int start;
    private int length;

    /** Whether the packet at that place is RTCP, and not of the type that floor control uses. */
    public static boolean isReport(ByteBuffer datagram, int offset) {
        if (datagram.limit() - offset < 2 || (datagram.get(offset) & 0xC0) != 0x80) return false;
        int type = datagram.get(offset + 1) & 0xFF;
        return type >= SENDER_REPORT && type <= EXTENDED_REPORT && type != APP;
    }

    /** Returns where the next packet that may be floor control starts. A report that is cut short is left to fail as that. */
    public static int skipReports(ByteBuffer datagram, int offset) {
        int at = offset;
        while (datagram.limit() - at >= HEADER_OCTETS && isReport(datagram, at)) {
            int end = at + 4 * (datagram.getChar(at + 2) + 1);
            if (end > datagram.limit()) break;
            at = end;
        }
        return at;
    }

    /** Returns where the next packet in the datagram starts, or {@link #MALFORMED}. */
    public int wrap(ByteBuffer datagram, int offset) {
        bytes = datagram;
        start = offset;
        if (datagram.limit() - offset < HEADER_OCTETS || u8(0) >> 6 != 2) return MALFORMED;
        int whole = 4 * (u16(2) + 1);
        if (whole > datagram.limit() - offset) return MALFORMED;
        length = (u8(0) & 0x20) == 0 ? whole : whole - u8(whole - 1); // padding
        return length < HEADER_OCTETS ? MALFORMED : offset + whole;
    }

    public int type() {
        return u8(1);
    }

    /** Of report blocks or chunks; in an APP packet, the subtype. */
    public int count() {
        return u8(0) & 0x1F;
    }

    public long sender() {
        return u32(4);
    }

    /** Of a source description: 0 unless it begins with a whole CNAME (6.5.1). */
    public int cnameLength() {
        if (length < CNAME_AT || u8(CNAME_AT - 2) != CNAME) return 0;
        return CNAME_AT + u8(CNAME_AT - 1) > length ? 0 : u8(CNAME_AT - 1);
    }

    /** In octets, with the header and without padding. The readers below count from the packet's first octet. */
    public int length() {
        return length;
    }

    public int u8(int at) {
        return bytes.get(start + at) & 0xFF;
    }

    public int u16(int at) {
        return bytes.getChar(start + at);
    }

    public long u32(int at) {
        return Integer.toUnsignedLong(bytes.getInt(start + at));
    }
}
