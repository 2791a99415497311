package io.talkaround.protocol.talk;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;

/** A call, as the transmitter and the scanner see it. */
public interface Talkpath {
    /** How far the user is from being heard. */
    enum Access {
        NONE,
        SETTING_UP,
        REQUESTED,
        QUEUED,
        /** The queue has reached the user: a press takes the floor. */
        OFFERED,
        GRANTED
    }

    CallKind kind();

    CallType type();

    /** The group's name or the peer's ID. */
    String with();

    Access access();

    /** Whether several talkers are heard together, and also while the own user talks. */
    default boolean mixesTalkers() {
        return false;
    }

    void requestFloor();

    void releaseFloor();

    /** Tells the user once more that the floor is theirs. */
    void confirmFloor();

    /** The AMR-WB mode to talk in. */
    int mode();

    void startBurst();

    void sendFrame(byte[] frame, int length);

    /** Sends the frames that still wait for their packet to fill. */
    void finishBurst();
}
