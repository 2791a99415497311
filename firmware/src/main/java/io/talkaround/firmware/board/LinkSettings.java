package io.talkaround.firmware.board;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.common.CallType;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [link]} table: how the board carries direct mode.
 *
 * @param comesLate whether the radio starts without its interface and waits for it
 * @param priorities the ProSe per-packet priority of each call type, 1 (most urgent) to 8
 * @param trafficClasses the IP traffic class that asks the link for each of the eight; empty to leave packets unmarked
 * @param wifi null unless the radios form a network of their own
 */
public record LinkSettings(
        boolean comesLate,
        Map<CallType, Integer> priorities,
        List<Integer> trafficClasses,
        @Nullable WifiSettings wifi) {
    private static final int PRIORITIES = 8;
    private static final Map<CallType, Integer> DEFAULT_PRIORITIES =
            Map.of(CallType.EMERGENCY, 1, CallType.IMMINENT_PERIL, 2, CallType.BASIC, 3);

    static LinkSettings read(Table link) {
        Table priority = link.get("priority").table();
        Map<CallType, Integer> priorities = new EnumMap<>(CallType.class);
        for (CallType type : CallType.values()) {
            priorities.put(
                    type,
                    priority.get(Setting.wordFor(type)).integer(1, PRIORITIES).orElse(DEFAULT_PRIORITIES.get(type)));
        }
        Setting classes = link.get("traffic-classes");
        List<Integer> given = classes.list(PRIORITIES).stream()
                .map(each -> each.integer(0, 255).orElse(0))
                .toList();
        if (!given.isEmpty() && given.size() != PRIORITIES)
            classes.refuse("needs eight numbers, one for each priority.");
        WifiSettings wifi = WifiSettings.read(link).orElse(null);
        return new LinkSettings(link.get("comes-late").flag().orElse(wifi != null), priorities, given, wifi);
    }

    public int priorityOf(CallType type) {
        return requireNonNull(priorities.get(type));
    }

    public int trafficClassOf(CallType type) {
        return trafficClasses.isEmpty() ? 0 : trafficClasses.get(priorityOf(type) - 1);
    }
}
