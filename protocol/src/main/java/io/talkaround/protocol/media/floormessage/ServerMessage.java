package io.talkaround.protocol.media.floormessage;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A view of one message from a floor control server (TS 24.380 8.2), valid until the next wrap. */
public final class ServerMessage {
    public static final long NO_SSRC = -1;

    /** Table 8.2.2.1-1. */
    public enum Type {
        GRANTED(1),
        TAKEN(2),
        DENY(3),
        IDLE(5),
        REVOKE(6),
        QUEUE_POSITION_INFO(9),
        QUEUED_FLOOR_REQUESTS(14),
        RELEASE_MULTI_TALKER(15),
        /** Floor Ack, which the radio never asks for, and whatever 8.1.4 has it ignore. */
        OTHER(-1);

        private static final Type[] ALL = values();
        final int subtype;

        Type(int subtype) {
            this.subtype = subtype;
        }

        private static Type of(int subtype) {
            for (Type type : ALL) {
                if (type.subtype == (subtype & ~FloorField.ACK_REQUIRED)) return type;
            }
            return OTHER;
        }
    }

    private static final int CANCEL_NOTIFICATION = 2;

    private final FloorMessage fields = new FloorMessage();
    private Type type = Type.OTHER;

    /** Returns where the next message in the datagram starts, or {@link FloorMessage#MALFORMED}. */
    public int wrap(ByteBuffer datagram, int offset) {
        int end = fields.frame(datagram, offset);
        if (end == FloorMessage.MALFORMED) return end;
        type = Type.of(fields.subtype());
        return type == Type.OTHER || fields.findFields(end) ? end : FloorMessage.MALFORMED;
    }

    public Type type() {
        return type;
    }

    public boolean wantsAck() {
        return type != Type.OTHER && (fields.subtype() & FloorField.ACK_REQUIRED) != 0;
    }

    /** The talker whom a Floor Taken or Floor Release Multi Talker is about. */
    public @Nullable McpttId talker() {
        int field = fields.has(FloorField.GRANTED_PARTY) ? FloorField.GRANTED_PARTY : FloorField.USER_ID;
        return fields.has(field) ? fields.idAt(fields.valueAt(field)) : null;
    }

    /** That of the talker's speech. */
    public long ssrc() {
        return fields.has(FloorField.SSRC) ? fields.u32(fields.valueAt(FloorField.SSRC)) : NO_SSRC;
    }

    /** 0 if the server sets no limit. */
    public int durationSeconds() {
        return numberOr(FloorField.DURATION, 0);
    }

    public int rejectCause() {
        return numberOr(FloorField.REJECT_CAUSE, FloorCause.OTHER_REASON);
    }

    public @Nullable String rejectPhrase() {
        int length = lengthOf(FloorField.REJECT_CAUSE) - 2;
        return length <= 0
                ? null
                : fields.idAt(fields.valueAt(FloorField.REJECT_CAUSE) + 2, length)
                        .toString();
    }

    /** 254 means not queued, and 255 that the server does not tell (8.2.3.5). */
    public int queuePosition() {
        return numberOr(FloorField.QUEUE_INFO, 0xFF00) >> 8;
    }

    public boolean permitsRequests() {
        return numberOr(FloorField.PERMISSION_TO_REQUEST, 1) != 0;
    }

    /** Negative if there is none. */
    public int sequenceNumber() {
        return numberOr(FloorField.SEQUENCE_NUMBER, -1);
    }

    /** 8.2.3.23. Implementations differ on which octet holds the value. */
    public boolean cancelsOwnRequest() {
        int purpose = numberOr(FloorField.QUEUED_REQUESTS_PURPOSE, 0);
        return purpose == CANCEL_NOTIFICATION || purpose == CANCEL_NOTIFICATION << 8;
    }

    /** Null if the message has no Floor Indicator. */
    public @Nullable CallType callType() {
        return fields.has(FloorField.INDICATOR) ? FloorIndicator.callType(numberOr(FloorField.INDICATOR, 0)) : null;
    }

    public boolean isNormalCall() {
        return FloorIndicator.isNormal(numberOr(FloorField.INDICATOR, 0));
    }

    public boolean isBroadcast() {
        return FloorIndicator.isBroadcast(numberOr(FloorField.INDICATOR, 0));
    }

    public boolean isDualFloor() {
        return (numberOr(FloorField.INDICATOR, 0) & FloorIndicator.DUAL_FLOOR) != 0;
    }

    public boolean isMultiTalker() {
        return (numberOr(FloorField.INDICATOR, 0) & FloorIndicator.MULTI_TALKER) != 0;
    }

    /** How many whole entries the List of Granted Users has (8.2.3.17). */
    public int listedTalkers() {
        int claimed = lengthOf(FloorField.GRANTED_USERS) == 0 ? 0 : fields.u8(fields.valueAt(FloorField.GRANTED_USERS));
        int whole = 0;
        while (whole < claimed && entryAt(whole) > 0) whole++;
        return whole;
    }

    public McpttId listedTalker(int entry) {
        return fields.idAt(entryAt(entry));
    }

    /** 8.2.3.18. */
    public long listedSsrc(int entry) {
        int offset = 2 + 4 * entry;
        return offset + 4 > lengthOf(FloorField.SSRCS)
                ? NO_SSRC
                : fields.u32(fields.valueAt(FloorField.SSRCS) + offset);
    }

    /** Where that entry's URI starts; negative if it or one before it is empty or overruns the field. */
    private int entryAt(int entry) {
        int at = fields.valueAt(FloorField.GRANTED_USERS);
        int end = at + lengthOf(FloorField.GRANTED_USERS);
        at++;
        for (int i = 0; at < end && fields.u8(at) > 0 && at + fields.u8(at) < end; i++) {
            if (i == entry) return at + 1;
            at += 1 + fields.u8(at);
        }
        return -1;
    }

    private int lengthOf(int field) {
        return fields.has(field) ? fields.u8(fields.valueAt(field) - 1) : 0;
    }

    private int numberOr(int field, int fallback) {
        return fields.has(field) ? fields.u16(fields.valueAt(field)) : fallback;
    }
}
