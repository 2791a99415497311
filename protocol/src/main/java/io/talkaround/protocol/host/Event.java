package io.talkaround.protocol.host;

/** What the user can be told. */
public enum Event {
    /** Number: 1 if the call waits for the user to accept it. User: its originator. */
    CALL_INCOMING,
    /** The called user's radio rings. */
    CALL_RINGING,
    /** User: the originator. */
    CALL_STARTED,
    /** User: one who has joined the group call. */
    CALL_ACCEPTED,
    /** Text: why. */
    CALL_ENDED,
    /** User: who changed it. */
    CALL_TYPE,
    /** An emergency call that the user is not in: one left or refused, or a second private one. User: whose it is. */
    EMERGENCY_IGNORED,
    FLOOR_GRANTED,
    /** The queue has reached the user, who has to press PTT. Number: 1 for a repeat. */
    FLOOR_OFFERED,
    /** User: the talker, where known. Number: 0, {@link #MULTI_TALKER} or {@link #DUAL_FLOOR}. */
    FLOOR_TAKEN,
    TALKER_RELEASED,
    FLOOR_IDLE,
    /** Number: the cause. Text: the reason, where there is one. */
    FLOOR_DENIED,
    FLOOR_REVOKED,
    /** Number: the position. */
    FLOOR_QUEUED,
    TALK_LIMIT_WARNING,
    /** User: the second talker, where known. Number: 1 if this radio is the first. */
    TWO_TALKERS,
    /** User: the one in the emergency, who may be the own user. Text: the organization. */
    ALERT,
    /** User: one who has heard the own alert. */
    ALERT_ACKNOWLEDGED,
    /** User: the one who was in the emergency. Text: why it ended. */
    ALERT_CANCELLED,
    /** The server has turned down what the user asked for. Text: a sentence. Number: the SIP status. */
    REFUSED,
    /** Text: what failed. */
    FAULT,
    /** User: one who is now heard directly. */
    IN_RANGE,
    OUT_OF_RANGE,
    /** The user talks directly, and no radio of the group is known to hear. */
    NOBODY_IN_RANGE,
    /** The server has put the user back in the group. */
    AFFILIATED,
    /** The user is out of the group at another's wish, and no longer hears its calls through the server. */
    DEAFFILIATED,
    /** Waits to be accepted or rejected. User: who asks, where known. Number: 1 to join the group, 0 to leave it. */
    AFFILIATION_REQUEST,
    /** This radio's part as a gateway of the group has changed. Text: off, standby or active. */
    GATEWAY;

    public static final int MULTI_TALKER = 1;
    public static final int DUAL_FLOOR = 2;

    /** Of an alert, its end or a call type: the user has the own ID, but is at another radio. */
    public static final int TWIN = 4;
}
