package io.talkaround.hil.virtual;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** One UDP datagram that a virtual radio has sent. */
public record Datagram(Datagram.Channel channel, InetAddress from, InetSocketAddress to, ByteBuffer payload) {
    public enum Channel {
        CALL_CONTROL,
        FLOOR_CONTROL,
        SPEECH
    }

    /** A view of its own for each reader. */
    @Override
    public ByteBuffer payload() {
        return payload.asReadOnlyBuffer();
    }
}
