package io.talkaround.hal;

/** What a radio shows. */
public enum Lamp {
    TRANSMIT,
    RECEIVE,
    /** An alert, the user's or another's, or an emergency call. */
    EMERGENCY,
    /** The radio can make calls. */
    SERVICE,
    /** A fault was reported in the last ten seconds. */
    FAULT
}
