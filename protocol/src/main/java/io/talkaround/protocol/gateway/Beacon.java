package io.talkaround.protocol.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.media.rtcp.RtcpPacket;
import io.talkaround.protocol.media.rtcp.RtcpWriter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.CRC32;

/** What a gateway tells the others in range: a receiver report, its CNAME and an APP packet (RFC 3550 6.1, 6.7). */
final class Beacon {
    /** Their places are the codes on the air. */
    enum Standing {
        UNFIT,
        STANDBY,
        /** It hears no active gateway, and is about to become one. */
        CANDIDATE,
        ACTIVE
    }

    private static final List<Standing> STANDINGS = List.of(Standing.values());
    private static final int NAME = 0x544B4757; // "TKGW"
    private static final int VERSION = 1;
    private static final int NAME_AT = 8, GROUP_AT = 12, STANDING_AT = 16, OCTETS = 20;

    private final RtcpWriter writer = new RtcpWriter();
    private final RtcpPacket packet = new RtcpPacket();

    /** Two teams may have chosen the same ports. */
    private final int mark;

    // Of the beacon that was last read.
    long ssrc;
    Standing standing = Standing.UNFIT;
    private int userAt;
    private int userLength;

    Beacon(McpttId group) {
        CRC32 crc = new CRC32();
        crc.update(group.toString().getBytes(UTF_8));
        mark = (int) crc.getValue();
    }

    ByteBuffer write(long ownSsrc, McpttId user, Standing own) {
        writer.begin(ownSsrc, 0);
        writer.name(user);
        writer.add(RtcpPacket.APP, VERSION).putInt(NAME).putInt(mark).put((byte) STANDINGS.indexOf(own));
        return writer.end();
    }

    /** False if the datagram holds no beacon of this group. Octets at its end are left for later releases. */
    boolean read(ByteBuffer compound) {
        userLength = 0;
        for (int at = compound.position(), next; at < compound.limit(); at = next) {
            next = packet.wrap(compound, at);
            if (next == RtcpPacket.MALFORMED) return false;
            if (packet.type() == RtcpPacket.SOURCE_DESCRIPTION) {
                userAt = at + RtcpPacket.CNAME_AT;
                userLength = packet.cnameLength();
            } else if (isOurs()) {
                ssrc = packet.sender();
                standing = STANDINGS.get(packet.u8(STANDING_AT));
                return userLength > 0;
            }
        }
        return false;
    }

    private boolean isOurs() {
        return packet.type() == RtcpPacket.APP
                && packet.count() == VERSION
                && packet.length() >= OCTETS
                && packet.u32(NAME_AT) == NAME
                && (int) packet.u32(GROUP_AT) == mark
                && packet.u8(STANDING_AT) < STANDINGS.size();
    }

    boolean isFrom(McpttId user, ByteBuffer compound) {
        return user.isAt(compound, userAt, userLength);
    }

    McpttId user(ByteBuffer compound) {
        return McpttId.read(compound, userAt, userLength);
    }
}
