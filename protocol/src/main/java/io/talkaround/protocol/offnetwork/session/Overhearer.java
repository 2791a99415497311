package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.media.speech.Talkpath;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Learns from the media ports who is there. All that it is shown has passed their protection. */
public interface Overhearer {
    Overhearer NONE = new Overhearer() {};

    /** A compound RTCP datagram, whose position must be left as it is. */
    default void onReports(MediaAddress at, ByteBuffer compound) {}

    /** Speech or floor control in a call. It must not allocate. */
    default void onMedia(Talkpath call, long ssrc, @Nullable McpttId sender) {}

    /** The user has been given the floor. */
    default void onTalking(Talkpath call) {}
}
