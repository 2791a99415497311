package io.talkaround.protocol.media.floormessage;

/** The floor control messages that clause 7 uses, with their subtypes (TS 24.380 table 8.2.2.1-1). */
public enum FloorMessageType {
    REQUEST(0),
    GRANTED(1),
    TAKEN(2),
    DENY(3),
    RELEASE(4),
    QUEUE_POSITION_REQUEST(8),
    QUEUE_POSITION_INFO(9),
    /** Any other subtype: ignored (8.1.4). */
    OTHER(-1);

    private static final FloorMessageType[] ALL = values();

    final int subtype;

    FloorMessageType(int subtype) {
        this.subtype = subtype;
    }

    static FloorMessageType of(int subtype) {
        for (FloorMessageType type : ALL) {
            if (type.subtype == (subtype & ~FloorField.ACK_REQUIRED)) return type;
        }
        return OTHER;
    }
}
