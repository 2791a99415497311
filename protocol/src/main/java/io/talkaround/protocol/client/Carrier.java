package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.media.speech.Talkpath;
import org.jspecify.annotations.Nullable;

/** What a gateway asks of one group's bearer, for users who are on the other. None of it counts as the own user's. */
public interface Carrier {
    /** Whether the group's calls can be heard and made, given that the bearer is up. */
    default boolean isOpen() {
        return true;
    }

    /** Starts or joins the group's call. The own user's alert does not make an emergency call of it. */
    Talkpath borrow() throws Refusal;

    /** Raises the call to that type, and starts it if need be. */
    void carry(CallType type) throws Refusal;

    /** Whether the answer to a change of type is still to come. */
    default boolean isChanging() {
        return false;
    }

    /** Whether the type is as low as it is without anybody's having ended a higher one. */
    default boolean hasLapsed() {
        return false;
    }

    /** Who has given the call its type, if that is known and is not basic. */
    default @Nullable McpttId raisedBy() {
        return null;
    }

    /** There is reason to think that news of the type has been lost. */
    default void askType() {}

    void carryAlert(UserInEmergency who);

    void endAlertOf(McpttId user);
}
