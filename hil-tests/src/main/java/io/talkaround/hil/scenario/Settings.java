package io.talkaround.hil.scenario;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The {@code with} lines of a scenario, as they apply to one radio. What they leave out keeps its default. */
final class Settings {
    private static final Pattern SETTING = Pattern.compile("((?:[A-D] )*)(.+) = (.+)");
    private static final Set<String> KEYS = Set.of(
            "priority",
            "asks",
            "queueing",
            "confirm",
            "manual",
            "private queueing",
            "hides causes",
            "may not",
            "group may not",
            "draws",
            "clock");

    /** The random number of TFG2. Its periods are then 10, 8, 12 and 13 s; after a probe, 42, 17, 67 and 79 ms. */
    private static final Map<String, String> DRAWS = Map.of("A", "0.5", "B", "0.2", "C", "0.8", "D", "0.95");

    private final String radio;
    private final List<String> all;
    private final Map<String, String> values = new HashMap<>();
    private Timing timing = Timing.DEFAULTS;

    Settings(String radio, List<String> all) {
        this.radio = radio;
        this.all = all;
        for (String setting : all) {
            Matcher parts = SETTING.matcher(setting);
            if (!parts.matches()) throw new IllegalArgumentException("Not a setting: " + setting);
            if (parts.group(1).isEmpty() || parts.group(1).contains(radio)) set(parts.group(2), parts.group(3));
        }
    }

    private void set(String key, String value) {
        if (KEYS.contains(key)) values.put(key, value);
        else if (key.startsWith("C")) timing = timing.with(CounterName.valueOf(key), Integer.parseInt(value));
        else timing = timing.with(TimerName.valueOf(key), Row.duration(value));
    }

    double draws() {
        return Double.parseDouble(values.getOrDefault("draws", DRAWS.get(radio)));
    }

    /** How far the radio's time of day is from the true one. */
    Duration clock() {
        return Row.duration(values.getOrDefault("clock", "0s"));
    }

    Profile profile(List<String> radios) {
        List<Member> members = radios.stream()
                .filter(other -> !other.equals(radio))
                .map(other -> new Member(Cast.id(other), new Settings(other, all).priority(), Cast.address(other)))
                .toList();
        List<Group> groups = Cast.GROUPS.stream()
                .map(name -> new Group(
                        name,
                        Cast.id(name),
                        Cast.media(name),
                        is("queueing", true),
                        Group.DEFAULT_QUEUE_SIZE,
                        is("confirm", false),
                        members,
                        0,
                        without(Permission.ofGroups(), "group may not"),
                        false))
                .toList();
        User user = new User(
                Cast.id(radio),
                priority(),
                "Station " + radio,
                without(EnumSet.allOf(Permission.class), "may not"),
                constants("asks", CallKind::valueOf));
        PrivateCalls privateCalls = new PrivateCalls(
                8810, 8812, is("manual", false), is("private queueing", false), is("hides causes", false), false);
        return new Profile(user, groups, 255, privateCalls, Speech.DEFAULTS, timing);
    }

    private int priority() {
        return Integer.parseInt(values.getOrDefault("priority", "0"));
    }

    private boolean is(String key, boolean otherwise) {
        return values.containsKey(key) ? values.get(key).equals("yes") : otherwise;
    }

    private Set<Permission> without(Set<Permission> permissions, String key) {
        permissions.removeAll(constants(key, Permission::valueOf));
        return permissions;
    }

    private <T> Set<T> constants(String key, Function<String, T> named) {
        return Arrays.stream(values.getOrDefault(key, "").split(" ", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> named.apply(word.toUpperCase(Locale.ROOT).replace('-', '_')))
                .collect(Collectors.toSet());
    }
}
