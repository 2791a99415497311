package io.talkaround.firmware.sip.hop;

import java.net.InetSocketAddress;
import java.util.function.Consumer;

/** One attempt at a link to the server, from the look-up of its name until it fails or is closed. */
public interface FirstHop {
    /** Called on the core thread, and never after {@link #close}. */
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
    }

    void send(byte[] message);

    /** Whether the own address has gone, or is no longer the one that leads to the server. */
    boolean hasMoved();

    void close();
}
