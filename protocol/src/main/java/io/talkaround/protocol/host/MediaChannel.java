package io.talkaround.protocol.host;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The speech and floor control ports of one on-network call. */
public interface MediaChannel {
    interface Opener {
        /** Throws with a sentence for the user. */
        MediaChannel open(InetAddress local, MediaReceiver receiver) throws IOException;
    }

    MediaAddress local();

    /**
     * From now on, only what comes from these two ports is delivered. What arrived before the first call has waited and
     * is delivered after it, which is the storing of TS 24.380 6.2.4.2.2.
     *
     * @param floor null in a call without floor control
     */
    void connect(InetSocketAddress speech, @Nullable InetSocketAddress floor);

    /**
     * Where the server has the RTCP of speech, or null if the SDP allows none. It comes to the floor control port, and
     * leaves from there.
     */
    default void connectReports(@Nullable InetSocketAddress reports) {}

    default void sendReport(ByteBuffer datagram, CallType type) {}

    void sendSpeech(ByteBuffer packet, CallType type);

    void sendFloorControl(ByteBuffer message, CallType type);

    /** An empty datagram from each port (RFC 6263 4.1). */
    void keepAlive();

    void close();
}
