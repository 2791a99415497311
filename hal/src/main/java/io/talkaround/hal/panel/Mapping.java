package io.talkaround.hal.panel;

import io.talkaround.hal.input.Code;
import io.talkaround.hal.input.DeviceName;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the keys and the knob of one input device do.
 *
 * @param detent how far a relative axis counts from one group to the next; negative to reverse it
 * @param grab whether other programs are kept from the device; null to judge by what it looks like
 */
public record Mapping(
        DeviceName device,
        Map<Role, Code> keys,
        @Nullable Code selector,
        int detent,
        @Nullable Boolean grab,
        Duration debounce,
        Duration raiseAfter,
        Duration cancelAfter) {

    public enum Role {
        PTT,
        EMERGENCY,
        VOLUME_UP,
        VOLUME_DOWN
    }
}
