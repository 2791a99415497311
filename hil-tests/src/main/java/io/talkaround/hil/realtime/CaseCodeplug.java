package io.talkaround.hil.realtime;

import static java.util.stream.Collectors.joining;

import io.talkaround.hil.steptable.Line;
import io.talkaround.hil.steptable.StepTable;
import io.talkaround.protocol.config.GroupType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The device's codeplug: the rig's own, with the keys that a case adds to its tables or sets anew. */
final class CaseCodeplug {
    private static final Pattern TABLE = Pattern.compile("(\\[\\[?)\\s*([\\w.-]+)\\s*]]?\\s*(?:#.*)?");
    private static final Pattern GROUP_TYPE = Pattern.compile("(?im)^type\\s*=\\s*.(chat|preconfigured)");
    private static final Pattern KEY = Pattern.compile("([\\w-]+)\\s*=.*");

    /** A case's lines go on from the end of this, so those above its first table are keys of the group. */
    private static final String BASE = """
            format = 1
            [user]
            id = "$A"
            priority = $priority
            [direct]
            interface = "$link"
            address = "$address-A"
            ssrc = $ssrc-A
            [private]
            speech-port = $speech-port-A
            floor-port = $floor-port-A
            protection = "$private-protection"
            [[group]]
            name = "fire"
            id = "$group"
            multicast = "$multicast"
            speech-port = $speech-port
            floor-port = $floor-port
            queueing = true
            protection = "$protection"
            members = [{ id = "$B", priority = 12, address = "$address-B" }]
            """;

    private CaseCodeplug() {}

    static String text(StepTable table) {
        return lines(table).stream().map(line -> line.text() + "\n").collect(joining());
    }

    /** Of group A, so that the server's document can say the same. */
    static GroupType groupType(StepTable table) {
        Matcher type = GROUP_TYPE.matcher(text(table).split("\\[\\[group]]", -1)[1]);
        return type.find() ? GroupType.valueOf(type.group(1).toUpperCase(Locale.ROOT)) : GroupType.PREARRANGED;
    }

    static List<Line> lines(StepTable table) {
        List<Line> all = new ArrayList<>();
        BASE.lines().forEach(text -> all.add(new Line("", all.size() + 1, text)));
        all.addAll(table.lines("codeplug"));
        // TOML cannot open a table twice, so its lines are gathered under the first heading.
        List<Line> top = new ArrayList<>();
        Map<Object, List<Line>> tables = new LinkedHashMap<>(Map.of("", top));
        List<Line> current = top;
        String file = "";
        for (Line line : all) {
            if (!line.file().equals(file)) current = tables.getOrDefault("group", top);
            file = line.file();
            Matcher heading = TABLE.matcher(line.text());
            if (heading.matches()) {
                String name = heading.group(2).toLowerCase(Locale.ROOT);
                boolean another = heading.group(1).equals("[[") && tables.containsKey(name);
                current = tables.computeIfAbsent(another ? line : name, any -> new ArrayList<>(List.of(line)));
            } else {
                current.removeIf(shared -> !shared.file().equals(line.file())
                        && !keyOf(line).isEmpty()
                        && keyOf(shared).equalsIgnoreCase(keyOf(line)));
                current.add(line);
            }
        }
        return tables.values().stream().flatMap(List::stream).toList();
    }

    private static String keyOf(Line line) {
        Matcher key = KEY.matcher(line.text());
        return key.matches() ? key.group(1) : "";
    }
}
