package io.talkaround.protocol.media.floormessage;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;

/** The bits of the Floor Indicator field (TS 24.380 8.2.3.15). */
public final class FloorIndicator {
    private static final int NORMAL = 0x8000; // A
    private static final int BROADCAST = 0x4000; // B
    private static final int EMERGENCY = 0x1000; // D
    private static final int IMMINENT_PERIL = 0x0800; // E
    private static final int QUEUEING = 0x0400; // F

    public static final int DUAL_FLOOR = 0x0200; // G
    static final int MULTI_TALKER = 0x0080; // I

    private FloorIndicator() {}

    public static int of(CallKind kind, CallType type, boolean queueing) {
        int call =
                switch (type) {
                    case BASIC -> kind == CallKind.BROADCAST ? BROADCAST : NORMAL;
                    case IMMINENT_PERIL -> IMMINENT_PERIL;
                    case EMERGENCY -> EMERGENCY;
                };
        return queueing ? call | QUEUEING : call;
    }

    static CallType callType(int bits) {
        if ((bits & EMERGENCY) != 0) return CallType.EMERGENCY;
        return (bits & IMMINENT_PERIL) != 0 ? CallType.IMMINENT_PERIL : CallType.BASIC;
    }

    static boolean isNormal(int bits) {
        return (bits & NORMAL) != 0;
    }

    static boolean isBroadcast(int bits) {
        return (bits & BROADCAST) != 0;
    }

    static boolean supportsQueueing(int bits) {
        return (bits & QUEUEING) != 0;
    }
}
