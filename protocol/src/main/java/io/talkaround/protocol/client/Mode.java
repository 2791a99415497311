package io.talkaround.protocol.client;

/** How the radio reaches the others. */
public enum Mode {
    NETWORK,
    DIRECT,
    NONE
}
