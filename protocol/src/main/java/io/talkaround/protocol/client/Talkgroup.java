package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.media.speech.Talkpath;

/** One group, as one bearer carries it. */
public interface Talkgroup extends Carrier {
    /** Starts or joins the group's call. */
    Talkpath call() throws Refusal;

    /** The same, raising the call to that type if it is lower, and takes the floor. */
    void talk(CallType wanted) throws Refusal;

    /** The same without the floor, for an emergency that the user began on the other bearer or before an outage. */
    void carryOn(CallType type) throws Refusal;

    Talkpath broadcast() throws Refusal;

    void downgrade() throws Refusal;

    /** The user's own emergency has been ended on the other bearer. One that another user shares in must stand. */
    default void withdraw() throws Refusal {
        downgrade();
    }

    /** The user has selected the group, and so wants to hear it. */
    default void onSelected() {}

    CallType type();

    /** The type that the user has given the group's call and not taken back. */
    CallType ownType();

    /** The alert goes out as soon as it can, and for as long as it stands. */
    void raiseAlert();

    void cancelAlert();

    boolean isAlerting();
}
