package io.talkaround.firmware.pcap;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** Is shown, on the core thread, every datagram that the radio sends or receives. */
public interface Tap {
    Tap NONE = (from, to, payload) -> {};

    /** Leaves the payload as it is. */
    void onDatagram(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload);
}
