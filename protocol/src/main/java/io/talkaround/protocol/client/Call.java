package io.talkaround.protocol.client;

import io.talkaround.protocol.media.speech.Talkpath;

/** One row of the table of calls. The machine that runs the call is the row, so the table cannot fall behind it. */
public interface Call {
    enum Phase {
        /** The key of an incoming call is being opened, and the user knows nothing of it yet. */
        OPENING,
        /** It waits for the user to accept it. */
        INCOMING,
        CONNECTING,
        ESTABLISHED,
        OVER;

        /** Whether the user has made the call or taken it. */
        public boolean isAnswered() {
            return this == CONNECTING || this == ESTABLISHED;
        }
    }

    Phase phase();

    /** Its bearer, kind, type, party and floor. */
    Talkpath path();

    void accept();

    /** The user leaves the call, refuses it, or gives up calling. */
    void hangUp();

    /** Whether it lasts however long nobody talks, as a chat group's does. */
    default boolean isStanding() {
        return false;
    }

    /** Whether it is a broadcast that the user is making. */
    default boolean isSending() {
        return false;
    }

    /** Whether it is a broadcast that another user is making. */
    default boolean isReceiving() {
        return false;
    }
}
