package io.talkaround.protocol.media.floormessage;

/** The framing of TS 24.380 8.1.2 and 8.1.3, and the field IDs of table 8.2.3.1-2. */
final class FloorField {
    static final int RTCP_APP = 0x80CC;
    static final int MCPT = 0x4D435054;
    static final int HEADER_OCTETS = 12;
    static final int ACK_REQUIRED = 0x10;

    static final int PRIORITY = 0;
    static final int DURATION = 1;
    static final int REJECT_CAUSE = 2;
    static final int QUEUE_INFO = 3;
    static final int GRANTED_PARTY = 4;
    static final int PERMISSION_TO_REQUEST = 5;
    static final int USER_ID = 6;
    static final int QUEUE_SIZE = 7;
    static final int SEQUENCE_NUMBER = 8;
    static final int QUEUED_USER_ID = 9;
    static final int SOURCE = 10;
    static final int MESSAGE_TYPE = 12;
    static final int INDICATOR = 13;
    static final int SSRC = 14;
    static final int GRANTED_USERS = 15;
    static final int SSRCS = 16;
    static final int LOCATION = 19;
    static final int QUEUED_REQUESTS_PURPOSE = 21;

    /** From this ID on the length takes two octets. */
    static final int FIRST_LONG = 192;

    private FloorField() {}
}
