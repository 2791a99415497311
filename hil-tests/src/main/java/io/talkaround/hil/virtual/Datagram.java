package io.talkaround.hil.virtual;

import io.talkaround.protocol.common.CallType;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/**
 * One UDP datagram that a virtual radio has sent.
 *
 * @param priority the call type whose ProSe per-packet priority it went out with
 */
public record Datagram(
        Datagram.Channel channel, InetAddress from, InetSocketAddress to, ByteBuffer payload, CallType priority) {
    public enum Channel {
        CALL_CONTROL,
        FLOOR_CONTROL,
        SPEECH
    }

    public Datagram(Channel channel, InetAddress from, InetSocketAddress to, ByteBuffer payload) {
        this(channel, from, to, payload, CallType.BASIC);
    }

    /** A view of its own for each reader. */
    @Override
    public ByteBuffer payload() {
        return payload.asReadOnlyBuffer();
    }
}
