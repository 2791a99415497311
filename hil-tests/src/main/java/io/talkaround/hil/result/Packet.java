package io.talkaround.hil.result;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** One UDP datagram, with all that a capture file needs. */
public record Packet(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload) {
    /** A view of its own for each reader. */
    @Override
    public ByteBuffer payload() {
        return payload.asReadOnlyBuffer();
    }
}
