package io.talkaround.protocol.common;

import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Where the speech and the floor control messages of a call go. */
public record MediaAddress(InetAddress address, int speechPort, int floorPort) {
    public InetSocketAddress speech() {
        return new InetSocketAddress(address, speechPort);
    }

    public InetSocketAddress floor() {
        return new InetSocketAddress(address, floorPort);
    }
}
