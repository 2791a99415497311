package io.talkaround.protocol.host;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** The direct link to the other radios. The radio's own multicast packets never come back from it. */
public interface Link {
    /** The radio's own unicast address. */
    InetAddress address();

    /**
     * Each send takes the datagram before it returns, and loses it silently if it must.
     *
     * @param type decides the ProSe per-packet priority (TS 24.379 10.2.3.2)
     */
    void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type);

    void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type);

    void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type);

    /** Throws with a sentence for the user if the ports cannot be had. */
    void listen(MediaAddress at, MediaReceiver receiver) throws IOException;

    void stopListening(MediaAddress at);

    /** Hands what waits on these ports to their receiver now. A link that delivers all in order has nothing to do. */
    default void deliverWaiting(MediaAddress at) {}

    /**
     * Whether the link may hold packets, as Wi-Fi does. A private call then waits for a late answer before it gives
     * up, unless answers have lately been quick. It sends nothing more for that.
     */
    default boolean mayBeSlow() {
        return false;
    }
}
