package io.talkaround.protocol.security.srtp;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What one call does to its packets. A result is valid until the next one in the same direction. Null means that the
 * packet is to be dropped, and has been counted.
 */
public interface Protection {
    Protection NONE = new Protection() {
        @Override
        public ByteBuffer protect(Stream stream, ByteBuffer packet) {
            return packet;
        }

        @Override
        public ByteBuffer open(Stream stream, ByteBuffer datagram) {
            return datagram;
        }
    };

    /** SRTP or SRTCP. */
    enum Stream {
        SPEECH,
        FLOOR_CONTROL
    }

    @Nullable
    ByteBuffer protect(Stream stream, ByteBuffer packet);

    @Nullable
    ByteBuffer open(Stream stream, ByteBuffer datagram);

    /** Refuses, with the reason, unless there is a key to talk under. */
    default void require() throws Refusal {}

    /** The server has said who talks. That user's MKI may then leave the GUK-ID out (TS 33.180 7.4.2). */
    default void expect(McpttId talker) {}

    /** What stands around the payload of a packet of speech to that address: IP, UDP, RTP, and at most a tag, MKI and ROC. */
    default int headerOctets(InetSocketAddress to) {
        return (to.getAddress() instanceof Inet6Address ? 60 : 40) + (isOn() ? Gcm.TAG_OCTETS + 12 : 0);
    }

    default boolean isOn() {
        return !equals(NONE);
    }
}
