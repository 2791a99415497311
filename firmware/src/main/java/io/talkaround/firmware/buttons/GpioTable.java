package io.talkaround.firmware.buttons;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.Lamp;
import io.talkaround.hal.gpio.Pin;
import io.talkaround.hal.panel.Wiring;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the {@code [gpio]} table. */
final class GpioTable {
    private static final int MAX_SELECTOR_LINES = 16;

    final Wiring wiring;
    final Duration amplifierWake;
    final List<Pin> pins = new ArrayList<>();
    private final String chip;

    GpioTable(Table gpio) {
        chip = gpio.get("chip").required("chip = \"pinctrl-bcm2711\"").text().orElse("");
        Pin ptt = input("ptt", gpio.get("ptt"));

        Setting emergencyKey = gpio.get("emergency");
        Table emergency = emergencyKey.table();
        Pin emergencyPin = emergencyKey.isGiven() ? pin("emergency", emergency, true) : null;
        Duration raise = Timing.raiseAfter(emergency);
        Duration cancel = Timing.cancelAfter(emergency, raise);

        Table selector = gpio.get("selector").table();
        List<Pin> knob = new ArrayList<>();
        Setting lines = selector.get("lines").required("lines = [{ line = \"GPIO5\" }, { line = \"GPIO6\" }]");
        for (Setting line : lines.list(MAX_SELECTOR_LINES))
            knob.add(pin("selector." + (knob.size() + 1), line.table(), true));
        if (lines.isEmptyList()) lines.refuse("is empty. List the knob's lines, or take the selector out.");

        Setting up = gpio.get("volume-up"), down = gpio.get("volume-down");
        if (up.isGiven()) down.required("volume-down = { line = \"GPIO24\" }");
        if (down.isGiven()) up.required("volume-up = { line = \"GPIO23\" }");
        Pin upPin = input("volume-up", up), downPin = input("volume-down", down);

        Table lampKeys = gpio.get("lamps").table();
        Map<Lamp, Pin> lamps = new EnumMap<>(Lamp.class);
        for (Lamp lamp : Lamp.values()) {
            Setting key = lampKeys.get(Setting.wordFor(lamp));
            if (key.isGiven()) lamps.put(lamp, pin("lamps." + Setting.wordFor(lamp), key.table(), false));
        }

        Setting amplifierKey = gpio.get("amplifier");
        Table amplifier = amplifierKey.table();
        amplifierWake =
                amplifier.get("wake").duration(Duration.ZERO, ofMillis(500)).orElse(ofMillis(50));
        wiring = new Wiring(
                Timing.debounce(gpio),
                ptt,
                emergencyPin,
                raise,
                cancel,
                knob,
                selector.get("coding").oneOf(Wiring.Coding.class).orElse(Wiring.Coding.BINARY),
                upPin,
                downPin,
                lamps,
                amplifierKey.isGiven() ? pin("amplifier", amplifier, false) : null,
                amplifier.get("hold").duration(ofMillis(500), ofSeconds(600)).orElse(ofSeconds(5)));
    }

    private @Nullable Pin input(String role, Setting key) {
        return key.isGiven() ? pin(role, key.table(), true) : null;
    }

    /** Unless the file says otherwise, a switch closes to ground and an output drives high. */
    private Pin pin(String role, Table table, boolean input) {
        Setting line = table.get("line").required("line = \"GPIO17\"");
        boolean low = table.get("active")
                .oneOf(List.of("low", "high"))
                .map("low"::equals)
                .orElse(input);
        Pin.Bias bias = Pin.Bias.NONE;
        if (input) bias = table.get("bias").oneOf(Pin.Bias.class).orElse(low ? Pin.Bias.PULL_UP : Pin.Bias.PULL_DOWN);
        Pin pin = new Pin(
                role,
                table.get("chip").text().orElse(chip),
                line.text(GpioTable::name).orElse(""),
                low,
                bias);
        for (Pin other : pins) {
            if (!pin.line().isEmpty()
                    && other.line().equalsIgnoreCase(pin.line())
                    && other.chip().equalsIgnoreCase(pin.chip()))
                line.refuse(pin.line() + " is also the line of " + other.role() + ". Give each its own.");
        }
        pins.add(pin);
        return pin;
    }

    private static String name(String text) {
        if (text.isBlank()) throw new IllegalArgumentException("names no line. Use a name that gpioinfo shows.");
        return text.strip();
    }
}
