package io.talkaround.firmware.modem;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.hal.cellular.Sidelink;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.config.Group;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Fills in the board's sidelink commands. One that names a group or a call type is sent once for each. */
final class SidelinkCommands {
    private static final List<String> OF_GROUP = List.of("{group-address}", "{group-id}");
    private static final List<String> OF_CALL_TYPE = List.of("{call-type}", "{pppp}", "{traffic-class}");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{[^}]*}?");

    private final List<Group> groups;
    private final ToIntFunction<CallType> priority;
    private final ToIntFunction<CallType> trafficClass;

    SidelinkCommands(List<Group> groups, ToIntFunction<CallType> priority, ToIntFunction<CallType> trafficClass) {
        this.groups = groups;
        this.priority = priority;
        this.trafficClass = trafficClass;
    }

    static String check(String template) {
        List<String> known =
                Stream.concat(OF_GROUP.stream(), OF_CALL_TYPE.stream()).toList();
        if (PLACEHOLDER.matcher(template).results().allMatch(found -> known.contains(found.group()))) return template;
        throw new IllegalArgumentException("has an unknown placeholder. Use " + String.join(", ", known) + ".");
    }

    Sidelink fill(Sidelink templates) {
        return new Sidelink(fill(templates.start()), fill(templates.stop()));
    }

    private List<String> fill(List<String> templates) {
        return templates.stream()
                .flatMap(this::forEachGroup)
                .flatMap(this::forEachCallType)
                .toList();
    }

    private Stream<String> forEachGroup(String template) {
        if (OF_GROUP.stream().noneMatch(template::contains)) return Stream.of(template);
        return groups.stream().map(group -> group.media().address()).distinct().map(address -> {
            byte[] octets = address.getAddress();
            String low24Bits = HexFormat.of().withUpperCase().formatHex(octets, octets.length - 3, octets.length);
            return template.replace("{group-address}", IpLiteral.format(address))
                    .replace("{group-id}", low24Bits);
        });
    }

    private Stream<String> forEachCallType(String template) {
        if (OF_CALL_TYPE.stream().noneMatch(template::contains)) return Stream.of(template);
        return Arrays.stream(CallType.values())
                .map(type -> template.replace("{call-type}", Setting.wordFor(type))
                        .replace("{pppp}", Integer.toString(priority.applyAsInt(type)))
                        .replace("{traffic-class}", Integer.toString(trafficClass.applyAsInt(type))));
    }
}
