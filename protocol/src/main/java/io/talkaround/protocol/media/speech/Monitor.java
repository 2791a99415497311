package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import org.jspecify.annotations.Nullable;

/** Is shown what goes on in every call. It is called from within the machines, so it notes things and acts later. */
public interface Monitor {
    Monitor NONE = new Monitor() {};

    /** Speech that the call's floor has admitted, whether it is played or not. */
    default void onSpeech(Talkpath call, RtpPacket packet, AmrFrames frames) {}

    /** Direct speech of a radio that does not have the floor, as this one sees it. */
    default void onUnheeded(Talkpath call, RtpPacket packet, AmrFrames frames) {}

    /** A frame of the user's that goes out. */
    default void onSpoken(Talkpath call, byte[] frame) {}

    /** Also what the user is spared, because it answers a {@link Proxy}. */
    default void onNews(Talkpath call, Event event, @Nullable McpttId user, int number) {}

    /** A direct floor message names this type. */
    default void onTypeIndicated(Talkpath call, CallType type) {}

    /** A floor, a call's type or a bearer may have changed. */
    default void onChange() {}

    /** Whether the user may not leave that call. */
    default boolean keeps(Talkpath call) {
        return false;
    }
}
