package io.talkaround.protocol.client;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.time.MachineStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One way to the other users. It carries out what the {@link Client} has decided, and enters its calls in the table. */
public interface Bearer {
    Via via();

    /** Each change is reported to {@link Modes#onChange}. */
    boolean isUp();

    Talkgroup group(Group group);

    Talkpath callPrivate(McpttId peer) throws Refusal;

    /** Makes this bearer's private call an emergency call, and takes the floor. */
    void upgradePrivateCall() throws Refusal;

    void downgradePrivateCall() throws Refusal;

    /** The bearer has gone down: it ends what cannot wait for its return. */
    void onDown();

    /** Answers another user's request to join or leave groups. False if none waits. */
    default boolean answerRequest(boolean accepted) {
        return false;
    }

    /** There is reason to think that the bearer is down without knowing it. */
    default void doubt() {}

    /** Sends the bearer's keep-alive unless one is on its way, and returns for how long that has had no answer. */
    default long probe() {
        return 0;
    }

    /** Null if the bearer keeps no such list. */
    default @Nullable List<Neighbour> inRange() {
        return null;
    }

    /** Frees the floor, and ends the calls that others would be left waiting in. */
    void switchOff();

    List<MachineStatus> status();
}
