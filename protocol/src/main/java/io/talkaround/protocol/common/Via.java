package io.talkaround.protocol.common;

/** The way that a call or an alert goes. */
public enum Via {
    /** Radio to radio. */
    DIRECT,
    /** Through a server. */
    NETWORK;

    public Via other() {
        return this == DIRECT ? NETWORK : DIRECT;
    }
}
