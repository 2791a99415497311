package io.talkaround.protocol.mode;

/** How the radio reaches the others. */
public enum Mode {
    NETWORK,
    DIRECT,
    NONE
}
