package io.talkaround.hal.panel;

import io.talkaround.hal.Lamp;
import io.talkaround.hal.gpio.Pin;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is wired to which line. A part that the board lacks is null or empty.
 *
 * @param selector the knob's lines: the least significant first, or for {@link Coding#ONE_EACH} in order of position
 * @param amplifierHold how long the amplifier stays on after the last sound
 */
public record Wiring(
        Duration debounce,
        @Nullable Pin ptt,
        @Nullable Pin emergency,
        Duration raiseAfter,
        Duration cancelAfter,
        List<Pin> selector,
        Coding coding,
        @Nullable Pin volumeUp,
        @Nullable Pin volumeDown,
        Map<Lamp, Pin> lamps,
        @Nullable Pin amplifier,
        Duration amplifierHold) {

    public enum Coding {
        BINARY,
        GRAY,
        ONE_EACH
    }
}
