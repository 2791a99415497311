package io.talkaround.firmware.buttons;

import io.talkaround.firmware.toml.NameOrNumber;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.input.Code;
import io.talkaround.hal.input.DeviceName;
import io.talkaround.hal.panel.Mapping;
import io.talkaround.hal.panel.Mapping.Role;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Reads the {@code [[input]]} tables. */
final class InputTable {
    private static final int MAX_DEVICES = 16, MAX_DETENT = 10_000;

    private InputTable() {}

    static List<Mapping> readAll(Setting inputs) {
        List<Mapping> mappings = new ArrayList<>();
        for (Setting input : inputs.list(MAX_DEVICES)) mappings.add(read(input.table(), mappings));
        return mappings;
    }

    private static Mapping read(Table input, List<Mapping> earlier) {
        Setting deviceKey = input.get("device").required("device = \"Foot Switch\"");
        String device = deviceKey.text(InputTable::name).orElse("");
        if (!device.isEmpty()
                && earlier.stream().anyMatch(other -> other.device().text().equalsIgnoreCase(device)))
            deviceKey.refuse("is also in an earlier [[input]]. Put all its keys in one.");

        Setting selector = input.get("selector");
        boolean any = selector.isGiven();
        Map<Role, Code> keys = new EnumMap<>(Role.class);
        for (Role role : Role.values()) {
            Setting key = input.get(Setting.wordFor(role));
            any |= key.isGiven();
            NameOrNumber.read(key, 1, Code.LAST_KEY, Code::key).ifPresent(code -> {
                keys.forEach((other, its) -> {
                    if (its.number() == code.number())
                        key.refuse(
                                code.name() + " is also the key of " + Setting.wordFor(other) + ". Give each its own.");
                });
                keys.put(role, code);
            });
        }
        if (!any) input.get("ptt").required("ptt = \"KEY_F13\"");
        Setting up = input.get("volume-up"), down = input.get("volume-down");
        if (up.isGiven()) down.required("volume-down = \"KEY_VOLUMEDOWN\"");
        if (down.isGiven()) up.required("volume-up = \"KEY_VOLUMEUP\"");

        Setting detentKey = input.get("detent");
        int detent = detentKey.integer(-MAX_DETENT, MAX_DETENT).orElse(1);
        if (detent == 0) detentKey.refuse("cannot be 0. Use 1, or -1 to reverse the knob.");
        Duration raise = Timing.raiseAfter(input);
        return new Mapping(
                new DeviceName(device),
                keys,
                NameOrNumber.read(selector, 0, Code.LAST_AXIS, Code::axis).orElse(null),
                detent,
                input.get("grab").flag().orElse(null),
                Timing.debounce(input),
                raise,
                Timing.cancelAfter(input, raise));
    }

    private static String name(String text) {
        if (text.isBlank() || text.chars().anyMatch(Character::isISOControl))
            throw new IllegalArgumentException("names no device. Use a name that evtest lists, or a path.");
        return text.strip();
    }
}
