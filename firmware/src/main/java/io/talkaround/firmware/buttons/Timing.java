package io.talkaround.firmware.buttons;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import java.time.Duration;

/** The times that a button has, on a GPIO line and on an input device alike. */
final class Timing {
    private Timing() {}

    static Duration debounce(Table table) {
        return table.get("debounce").duration(ofMillis(1), ofMillis(200)).orElse(ofMillis(30));
    }

    static Duration raiseAfter(Table table) {
        return table.get("raise-after").duration(ofMillis(100), ofSeconds(10)).orElse(ofSeconds(1));
    }

    static Duration cancelAfter(Table table, Duration raise) {
        Setting key = table.get("cancel-after");
        Duration cancel = key.duration(ofSeconds(1), ofSeconds(30)).orElse(raise.plusSeconds(4));
        if (cancel.compareTo(raise) <= 0) key.refuse("has to be longer than raise-after.");
        return cancel;
    }
}
