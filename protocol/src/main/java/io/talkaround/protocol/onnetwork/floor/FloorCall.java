package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.speech.Proxy;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The call that a floor participant belongs to. */
public interface FloorCall {
    CallKind kind();

    CallType type();

    void send(ByteBuffer floorMessage);

    void tell(Event event, @Nullable McpttId user, int number, @Nullable String text);

    /** Whether the user's PTT is down for this call, or its speech is still going out. */
    boolean wantsToTalk();

    /** Null if it is unknown, or not to be told. */
    @Nullable
    Position talkersPosition();

    /** Who stands in for the user, in a gateway. */
    @Nullable
    Proxy proxy();

    /** Floor Granted has named the SSRC to talk with. */
    void useSsrc(long ssrc);

    void stopRendering(long ssrc);

    /** Somebody took the floor, and no speech came for all of T103. */
    void onNoMedia();

    /** The server's latest floor message says that the call is of this type. */
    void onTypeIndicated(CallType type);

    /** A message is about to be repeated. */
    void onUnanswered();

    /** An input has been dealt with, and may have changed the state. */
    void onSettled();
}
