package io.talkaround.firmware.terminal;

import io.talkaround.protocol.common.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the screen shows of the radio at one moment. All its text is printable.
 *
 * @param call the foremost call
 * @param talker who has its floor, if that is another user; else empty
 * @param floor what follows the talker's name, or else stands alone
 * @param protection of that call; empty if there is none
 * @param emergencies the oldest first
 * @param inRange null if the radio does not keep track
 */
record Situation(
        String group,
        String mode,
        String call,
        String talker,
        String floor,
        String protection,
        List<Emergency> emergencies,
        @Nullable List<Member> inRange,
        @Nullable Position here) {

    /** {@code what} is a word or two in capitals, and {@code where} the group, or empty. */
    record Emergency(
            String what,
            String who,
            String where,
            long seconds,
            @Nullable Position position) {}

    /** {@code battery} is empty if it is not known. */
    record Member(
            String name,
            boolean talking,
            String battery,
            long silentSeconds,
            @Nullable Position position) {}
}
