package io.talkaround.protocol.media.floormessage;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A view of one floor control message (TS 24.380 8.1.2), valid until the next wrap. SSRCs are unsigned. */
public final class FloorMessage {
    public static final int MALFORMED = -1;

    private static final int ABSENT = -1;
    private static final int NO_SUBTYPE = 0x20;
    private static final int WITHOUT_SUBTYPE = 0xE0FF;
    private static final int MAX_QUEUED = Group.MAX_QUEUE_SIZE;

    private final KnownIds ids = new KnownIds();
    /** Where the value of each field starts, by field ID. Of a repeated field the first counts. */
    private final int[] valueAt = new int[FloorField.QUEUED_REQUESTS_PURPOSE + 1];

    private final int[] queuedSsrcAt = new int[MAX_QUEUED];
    private final int[] queuedIdAt = new int[MAX_QUEUED];
    private final int[] queuedInfoAt = new int[MAX_QUEUED];
    private int queued;
    private ByteBuffer bytes = ByteBuffer.allocate(0);
    private int start;
    private FloorMessageType type = FloorMessageType.OTHER;

    /** Returns where the next message in the datagram starts, or {@link #MALFORMED}. */
    public int wrap(ByteBuffer datagram, int offset) {
        int end = frame(datagram, offset);
        if (end == MALFORMED) return MALFORMED;
        type = FloorMessageType.of(subtype());
        return type == FloorMessageType.OTHER || (findFields(end) && hasWhatItsProcedureReads()) ? end : MALFORMED;
    }

    int frame(ByteBuffer datagram, int offset) {
        bytes = datagram;
        start = offset;
        if (bytes.limit() - start < FloorField.HEADER_OCTETS) return MALFORMED;
        if ((u16(start) & WITHOUT_SUBTYPE) != FloorField.RTCP_APP) return MALFORMED;
        int end = start + 4 * (u16(start + 2) + 1);
        return end < start + FloorField.HEADER_OCTETS || end > bytes.limit() ? MALFORMED : end;
    }

    /** Another name is another protocol on the same port, and has no subtype of ours. */
    int subtype() {
        return bytes.getInt(start + 8) == FloorField.MCPT ? u8(start) & 0x1F : NO_SUBTYPE;
    }

    boolean findFields(int end) {
        Arrays.fill(valueAt, ABSENT);
        queued = 0;
        for (int at = start + FloorField.HEADER_OCTETS; at < end; ) {
            int id = u8(at);
            int length = id < FloorField.FIRST_LONG ? u8(at + 1) : 1 + u16(at + 1);
            int next = at + ((2 + length + 3) & ~3);
            if (next > end) return false;
            if (hasProperLength(id, length)) {
                // The SSRC field serves twice: directly before a Queued User ID it opens a queue entry.
                boolean opensEntry = id == FloorField.SSRC
                        && next < end
                        && u8(next) == FloorField.QUEUED_USER_ID
                        && u8(next + 1) > 0;
                if (opensEntry) openQueueEntry(at + 2, next + 2);
                else note(id, at + 2);
            }
            at = next;
        }
        return true;
    }

    private static boolean hasProperLength(int id, int length) {
        return switch (id) {
            case FloorField.PRIORITY,
                    FloorField.QUEUE_INFO,
                    FloorField.INDICATOR,
                    FloorField.DURATION,
                    FloorField.PERMISSION_TO_REQUEST,
                    FloorField.SEQUENCE_NUMBER,
                    FloorField.QUEUED_REQUESTS_PURPOSE -> length == 2;
            case FloorField.REJECT_CAUSE, FloorField.GRANTED_USERS, FloorField.SSRCS -> length >= 2;
            case FloorField.GRANTED_PARTY, FloorField.USER_ID, FloorField.QUEUED_USER_ID -> length >= 1;
            case FloorField.SSRC -> length == 6;
            default -> false;
        };
    }

    private void openQueueEntry(int ssrcAt, int idAt) {
        if (queued == MAX_QUEUED) return;
        queuedSsrcAt[queued] = ssrcAt;
        queuedIdAt[queued] = idAt;
        queuedInfoAt[queued++] = ABSENT;
    }

    private void note(int id, int at) {
        if (!has(id)) valueAt[id] = at;
        if (id == FloorField.QUEUE_INFO && queued > 0 && queuedInfoAt[queued - 1] == ABSENT)
            queuedInfoAt[queued - 1] = at;
    }

    private boolean hasWhatItsProcedureReads() {
        return has(userField())
                && (type != FloorMessageType.DENY || has(FloorField.REJECT_CAUSE))
                && (type != FloorMessageType.QUEUE_POSITION_INFO || has(FloorField.QUEUE_INFO));
    }

    private int userField() {
        if (type == FloorMessageType.QUEUE_POSITION_INFO && has(FloorField.QUEUED_USER_ID))
            return FloorField.QUEUED_USER_ID;
        if (type == FloorMessageType.TAKEN && !has(FloorField.USER_ID)) return FloorField.GRANTED_PARTY;
        return FloorField.USER_ID;
    }

    public FloorMessageType type() {
        return type;
    }

    /** The SSRC of the radio that sent the message. */
    public long sender() {
        return u32(start + 4);
    }

    /** The user whom the message is about: the one who asks, lets go, is granted, is denied or is queued. */
    public McpttId user() {
        return idAt(valueAt[userField()]);
    }

    /** The SSRC of the granted floor participant, in Floor Granted and Floor Taken. */
    public long grantee() {
        return has(FloorField.SSRC) ? u32(valueAt[FloorField.SSRC]) : sender();
    }

    /** Whether this is a grant that its sender gives itself, and the sender has not that SSRC. */
    public boolean isSelfGrantOfAnother(long ssrc) {
        return type() == FloorMessageType.GRANTED && has(FloorField.SSRC) && grantee() == sender() && sender() != ssrc;
    }

    public int priorityOr(int fallback) {
        return has(FloorField.PRIORITY) ? u8(valueAt[FloorField.PRIORITY]) : fallback;
    }

    /** Of a Floor Deny. */
    public int rejectCause() {
        return u16(valueAt[FloorField.REJECT_CAUSE]);
    }

    /** Of a Floor Queue Position Info. */
    public int queuePosition() {
        return u8(valueAt[FloorField.QUEUE_INFO]);
    }

    public CallType callType() {
        return FloorIndicator.callType(indicator());
    }

    public boolean isBroadcast() {
        return FloorIndicator.isBroadcast(indicator());
    }

    public boolean supportsQueueing() {
        return FloorIndicator.supportsQueueing(indicator());
    }

    /** How many queue entries a Floor Granted carries, whatever its Queue Size field claims. */
    public int queueEntries() {
        return queued;
    }

    public McpttId queuedUser(int entry) {
        return idAt(queuedIdAt[entry]);
    }

    public long queuedSsrc(int entry) {
        return u32(queuedSsrcAt[entry]);
    }

    public int queuedPriority(int entry) {
        return queuedInfoAt[entry] == ABSENT ? 0 : u8(queuedInfoAt[entry] + 1);
    }

    private int indicator() {
        return has(FloorField.INDICATOR) ? u16(valueAt[FloorField.INDICATOR]) : 0;
    }

    int valueAt(int id) {
        return valueAt[id];
    }

    boolean has(int id) {
        return valueAt[id] != ABSENT;
    }

    McpttId idAt(int at) {
        return idAt(at, u8(at - 1));
    }

    McpttId idAt(int at, int length) {
        return ids.at(bytes, at, length);
    }

    int u8(int at) {
        return bytes.get(at) & 0xFF;
    }

    int u16(int at) {
        return bytes.getShort(at) & 0xFFFF;
    }

    long u32(int at) {
        return Integer.toUnsignedLong(bytes.getInt(at));
    }
}
