package io.talkaround.hal.modem;

/** Where the modem stands with the network. */
public enum Registration {
    NONE,
    SEARCHING,
    DENIED,
    HOME,
    ROAMING;

    public boolean isRegistered() {
        return this == HOME || this == ROAMING;
    }
}
