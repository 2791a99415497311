package io.talkaround.hil.result;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One line of a ladder diagram. An arrow from a party to itself is something that happened there, such as a button
 * press or a timer's expiry.
 *
 * @param at the time since the case began
 * @param step the number of the step during which it happened
 * @param packet what went over the air, if anything did
 */
public record Arrow(
        Duration at,
        String step,
        String from,
        String to,
        String label,
        @Nullable Packet packet) {}
