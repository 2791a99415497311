package io.talkaround.protocol.host;

import java.net.InetSocketAddress;
import java.util.function.Consumer;

/** One attempt at a link to the server, from the look-up of its name until it fails or is closed. */
public interface FirstHop {
    String NO_COVERAGE = "The modem has no service.";

    /** Called on the thread that drives the client, not from within {@link Dialler#dial}, and never after {@link #close}. */
    interface Listener {
        void onOpen(InetSocketAddress local);

        /** {@code back} leads where the message came from. */
        void onMessage(byte[] message, Consumer<byte[]> back);

        /**
         * May be called from within {@link #send}.
         *
         * @param why a sentence
         * @param lasting whether somebody has to mend it, as opposed to wait for it to pass
         */
        void onFailed(String why, boolean lasting);
    }

    interface Dialler {
        FirstHop dial(Listener listener);

        default void setCoverage(boolean covered) {}

        /** Whether it can tell the modem's way from others, and so is worth asking while there is no coverage. */
        default boolean canAvoidModem() {
            return false;
        }
    }

    void send(byte[] message);

    /** Whether the own address has gone, or is no longer the one that leads to the server. */
    boolean hasMoved();

    /** Whether it leads through the modem while that has no coverage. */
    default boolean lacksCoverage() {
        return false;
    }

    void close();
}
