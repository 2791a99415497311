package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.media.speech.Proxy;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The call that a floor participant works for: what it needs to know of it, and where its output goes. */
public interface FloorCall {
    CallKind kind();

    CallType type();

    /** How many requests the queue holds; 0 where QueueUsage is false. */
    int queueSize();

    /** The lower of the user's UserPriority and NumLevelHierarchy (7.2.1.2). */
    int highestPriorityOf(McpttId user);

    void send(ByteBuffer floorMessage);

    /** Whether the user talks or waits to, in this call or another. */
    boolean userHasSpeech();

    /** Who stands in for the user, in a gateway. */
    default @Nullable Proxy proxy() {
        return null;
    }

    void stopRendering();

    /** The user may talk now. */
    void onGranted();

    /** The queue has reached the user, who has T233 to press PTT. Every repeat of the grant is told too. */
    void onOffered(boolean repeat);

    void onTaken(long talkerSsrc);

    void onIdle();

    void onDenied(int cause);

    void onRevoked(int cause);

    void onQueued(int position);

    void onTalkLimitNear();

    /** An input has been dealt with in full, so the participant may be given the next from here. */
    void onSettled();
}
