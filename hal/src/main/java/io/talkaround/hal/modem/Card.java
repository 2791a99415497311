package io.talkaround.hal.modem;

/** The state of the SIM. */
public enum Card {
    STARTING,
    READY,
    NEEDS_PIN,
    BLOCKED,
    ABSENT,
    FAULTY
}
