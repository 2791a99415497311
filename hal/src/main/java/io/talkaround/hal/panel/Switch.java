package io.talkaround.hal.panel;

import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Output;
import io.talkaround.hal.gpio.Pin;
import org.jspecify.annotations.Nullable;

/** A lamp or the amplifier. Any thread says what it should be; the panel's sets the line, which may take a bus transfer. */
final class Switch {
    final Pin pin;
    volatile boolean wanted;
    private @Nullable Output line;
    private boolean on;

    Switch(Pin pin) {
        this.pin = pin;
    }

    void attach(@Nullable Output output) {
        line = output;
        on = false;
    }

    boolean isOn() {
        return on;
    }

    void service() throws HalException {
        boolean now = wanted;
        if (line == null || now == on) return;
        line.set(now);
        on = now;
    }
}
