package io.talkaround.protocol.media.floormessage;

/** The Reject Cause values that a radio gives (TS 24.380 8.2.6.2, 8.2.10.2). */
public final class FloorCause {
    public static final int DENY_ANOTHER_HAS_PERMISSION = 1;
    public static final int DENY_RECEIVE_ONLY = 5;
    public static final int DENY_QUEUE_FULL = 7;
    public static final int REVOKE_BURST_TOO_LONG = 2;
    public static final int REVOKE_PRE_EMPTED = 4;
    public static final int OTHER_REASON = 255;

    private FloorCause() {}
}
