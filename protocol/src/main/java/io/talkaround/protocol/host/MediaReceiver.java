package io.talkaround.protocol.host;

import java.nio.ByteBuffer;

/**
 * Takes the datagrams of one pair of media ports.
 *
 * <p>Two sockets lose the order in which the packets came, and floor control depends on it. The receiver restores it,
 * provided that the link hands over all waiting speech before each floor control datagram, and calls {@link
 * #onDrained} once it has found the floor control socket empty.
 */
public interface MediaReceiver {
    void onSpeech(ByteBuffer datagram);

    void onFloorControl(ByteBuffer datagram);

    void onDrained();
}
