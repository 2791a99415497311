package io.talkaround.protocol.offnetwork.monp;

import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject.Reason;
import java.util.List;

/** The code points of TS 24.379 15.2. */
final class MonpCodes {
    // Message types, 15.2.2.
    static final int PROBE = 0x01;
    static final int ANNOUNCEMENT = 0x02;
    static final int GROUP_ACCEPT = 0x03;
    static final int EMERGENCY_END = 0x04;
    static final int IMMINENT_PERIL_END = 0x05;
    static final int BROADCAST = 0x06;
    static final int BROADCAST_END = 0x07;
    static final int SETUP_REQUEST = 0x08;
    static final int RINGING = 0x09;
    static final int PRIVATE_ACCEPT = 0x0A;
    static final int PRIVATE_REJECT = 0x0B;
    static final int RELEASE = 0x0C;
    static final int RELEASE_ACK = 0x0D;
    static final int ACCEPT_ACK = 0x0E;
    static final int EMERGENCY_CANCEL = 0x0F;
    static final int EMERGENCY_CANCEL_ACK = 0x10;
    static final int ALERT = 0x11;
    static final int ALERT_ACK = 0x12;
    static final int ALERT_CANCEL = 0x13;
    static final int ALERT_CANCEL_ACK = 0x14;

    // Call types, 15.2.11.
    static final int BASIC_GROUP_CALL = 1;
    static final int BROADCAST_GROUP_CALL = 2;
    static final int EMERGENCY_GROUP_CALL = 3;
    static final int IMMINENT_PERIL_GROUP_CALL = 4;
    static final int PRIVATE_CALL = 5;
    static final int EMERGENCY_PRIVATE_CALL = 6;

    /** In the order of their values, 15.2.8. */
    static final List<Reason> REASONS = List.of(
            Reason.REJECT, Reason.MEDIA_FAILURE, Reason.BUSY, Reason.E2E_SECURITY_CONTEXT_FAILURE, Reason.FAILED);

    // 15.1 prints these identifiers as 80, 81 and 78. We send them as hexadecimal; some send them as decimal.
    static final int CONFIRM_MODE = 0x80;
    static final int PROBE_RESPONSE = 0x81;
    static final int USER_LOCATION = 0x78;
    static final int CONFIRM_MODE_AS_DECIMAL = 80;
    static final int PROBE_RESPONSE_AS_DECIMAL = 81;
    static final int USER_LOCATION_AS_DECIMAL = 78;

    private MonpCodes() {}
}
