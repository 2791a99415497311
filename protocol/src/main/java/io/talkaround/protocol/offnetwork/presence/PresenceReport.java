package io.talkaround.protocol.offnetwork.presence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.media.rtcp.RtcpPacket;
import io.talkaround.protocol.media.rtcp.RtcpWriter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The APP packet (RFC 3550 6.7) of a presence report, as docs/presence.md lays it out.
 *
 * @param clock the sender's {@link TeamClock}
 * @param intervalMs when the next report is to be expected
 */
record PresenceReport(GroupMark group, long clock, long intervalMs, Standing standing) {
    static final int MOST_OCTETS = 44;

    private static final int NAME = 0x544B5052; // "TKPR"
    private static final int VERSION = 1;
    private static final int NAME_AT = 8, GROUP_AT = 12, FOLDED_AT = 16, CLOCK_AT = 20, INTERVAL_AT = 24;
    private static final int LEVEL_AT = 28, DISTRESS_AT = 29, MILLIVOLTS_AT = 30;
    private static final int LATITUDE_AT = 32, LONGITUDE_AT = 36, AGE_AT = 40;
    private static final double UNITS_PER_DEGREE = 1e7;

    // Their places are the codes on the air.
    private static final List<Charge.Level> LEVELS =
            List.of(Charge.Level.UNKNOWN, Charge.Level.GOOD, Charge.Level.LOW, Charge.Level.EMPTY);
    private static final List<AlertCause> CAUSES =
            List.of(AlertCause.USER, AlertCause.LONE_WORKER, AlertCause.MAN_DOWN);

    /** Stands for a group's ID, since two teams may have chosen the same ports. */
    record GroupMark(int exact, int folded) {
        static GroupMark of(McpttId id) {
            return new GroupMark(crc(id.toString()), crc(id.toString().toLowerCase(Locale.ROOT)));
        }

        private static int crc(String text) {
            CRC32 crc = new CRC32();
            crc.update(text.getBytes(UTF_8));
            return (int) crc.getValue();
        }
    }

    void addTo(RtcpWriter compound) {
        ByteBuffer out = compound.add(RtcpPacket.APP, VERSION)
                .putInt(NAME)
                .putInt(group.exact)
                .putInt(group.folded)
                .putInt((int) clock)
                .putInt((int) intervalMs)
                .put((byte) LEVELS.indexOf(standing.battery().level()))
                .put((byte) (standing.distress() == null ? 0 : 1 + CAUSES.indexOf(standing.distress())))
                .putShort((short) Math.min(standing.battery().millivolts(), 0xFFFF));
        Position place = standing.position();
        if (place == null) return;
        out.putInt((int) Math.round(place.latitude() * UNITS_PER_DEGREE))
                .putInt((int) Math.round(place.longitude() * UNITS_PER_DEGREE))
                .putInt((int) Math.max(0, Math.min(standing.positionAgeSeconds(), Integer.MAX_VALUE)));
    }

    /** Null for any other packet. Codes that are unknown, and octets at the end, are left for later releases. */
    static @Nullable PresenceReport read(RtcpPacket packet) {
        boolean ours = packet.type() == RtcpPacket.APP
                && packet.count() == VERSION
                && packet.length() >= LATITUDE_AT
                && packet.u32(NAME_AT) == NAME;
        if (!ours) return null;
        int level = packet.u8(LEVEL_AT), cause = packet.u8(DISTRESS_AT);
        Position place = position(packet);
        return new PresenceReport(
                new GroupMark((int) packet.u32(GROUP_AT), (int) packet.u32(FOLDED_AT)),
                packet.u32(CLOCK_AT),
                packet.u32(INTERVAL_AT),
                new Standing(
                        level == 0 || level >= LEVELS.size()
                                ? Charge.UNKNOWN
                                : new Charge(LEVELS.get(level), packet.u16(MILLIVOLTS_AT)),
                        place,
                        place == null ? 0 : packet.u32(AGE_AT),
                        cause == 0 || cause > CAUSES.size() ? null : CAUSES.get(cause - 1)));
    }

    private static @Nullable Position position(RtcpPacket packet) {
        if (packet.length() < MOST_OCTETS) return null;
        double latitude = (int) packet.u32(LATITUDE_AT) / UNITS_PER_DEGREE;
        double longitude = (int) packet.u32(LONGITUDE_AT) / UNITS_PER_DEGREE;
        return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? new Position(latitude, longitude) : null;
    }
}
