package io.talkaround.protocol.media.floormessage;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.config.Group;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Builds one floor control message at a time in a buffer of its own (TS 24.380 8.1.2, 8.2.3). */
public final class FloorWriter {
    private static final int ACK = 10;
    /** Location types (table 8.2.3.21-3). */
    private static final byte NOT_PROVIDED = 0, COORDINATES = 6;

    private static final int LONGEST_QUEUE_ENTRY = 8 + 260 + 4;

    private final ByteBuffer out = ByteBuffer.allocate((Group.MAX_QUEUE_SIZE + 2) * LONGEST_QUEUE_ENTRY);

    public FloorWriter begin(FloorMessageType type, long senderSsrc) {
        return begin(type.subtype, senderSsrc);
    }

    /** A whole Floor Ack, with the floor participant as its source (8.2.13). */
    public ByteBuffer acknowledgement(ServerMessage.Type acknowledged, long senderSsrc) {
        return begin(ACK, senderSsrc)
                .field(FloorField.SOURCE, 0)
                .field(FloorField.MESSAGE_TYPE, acknowledged.subtype << 8)
                .end();
    }

    private FloorWriter begin(int subtype, long senderSsrc) {
        out.clear()
                .putShort((short) (FloorField.RTCP_APP | (subtype << 8)))
                .putShort((short) 0)
                .putInt((int) senderSsrc)
                .putInt(FloorField.MCPT);
        return this;
    }

    public FloorWriter priority(int priority) {
        return field(FloorField.PRIORITY, priority << 8);
    }

    public FloorWriter duration(long seconds) {
        return field(FloorField.DURATION, (int) Math.min(seconds, 0xFFFF));
    }

    public FloorWriter rejectCause(int cause) {
        return field(FloorField.REJECT_CAUSE, cause);
    }

    public FloorWriter grantedParty(McpttId user) {
        return field(FloorField.GRANTED_PARTY, user);
    }

    public FloorWriter userId(McpttId user) {
        return field(FloorField.USER_ID, user);
    }

    public FloorWriter queueSize(int size) {
        return field(FloorField.QUEUE_SIZE, size);
    }

    /** SSRC of queued floor participant, Queued User ID and Queue Info. */
    public FloorWriter queueEntry(long ssrc, McpttId user, int position, int priority) {
        return ssrc(ssrc)
                .field(FloorField.QUEUED_USER_ID, user)
                .field(FloorField.QUEUE_INFO, (position << 8) | priority);
    }

    public FloorWriter indicator(int bits) {
        return field(FloorField.INDICATOR, bits);
    }

    public FloorWriter ssrc(long ssrc) {
        out.put((byte) FloorField.SSRC).put((byte) 6).putInt((int) ssrc).putShort((short) 0);
        return this;
    }

    /** 8.2.3.21. */
    public FloorWriter location(@Nullable Position place) {
        out.put((byte) FloorField.LOCATION);
        if (place == null) {
            out.put((byte) 1).put(NOT_PROVIDED);
        } else {
            long both = ((long) place.codedLatitude() << 24) | place.codedLongitude();
            out.put((byte) 7).put(COORDINATES).putShort((short) (both >> 32)).putInt((int) both);
        }
        return pad();
    }

    /** Returns the datagram, valid until the next {@link #begin}. */
    public ByteBuffer end() {
        return out.putShort(2, (short) (out.position() / 4 - 1)).flip();
    }

    private FloorWriter field(int id, int value) {
        out.put((byte) id).put((byte) 2).putShort((short) value);
        return this;
    }

    private FloorWriter field(int id, McpttId user) {
        user.writeTo(out.put((byte) id).put((byte) user.length()));
        return pad();
    }

    private FloorWriter pad() {
        while (out.position() % 4 != 0) out.put((byte) 0);
        return this;
    }
}
