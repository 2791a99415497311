package io.talkaround.firmware.codeplug;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.McpttId;
import java.util.Map;

/**
 * What is shown and spoken in place of IDs and group names. Labels never go on the air.
 *
 * @param groups by the group's name
 */
public record Labels(Map<McpttId, String> users, Map<String, String> groups) {
    public static final Labels NONE = new Labels(Map.of(), Map.of());

    public Labels {
        users = Map.copyOf(users);
        groups = Map.copyOf(groups);
    }

    /** The user's label, or else the ID, which may be anybody's text. */
    public String ofUser(McpttId user) {
        return users.getOrDefault(user, user.toString());
    }

    public String ofUser(String id) {
        boolean fits = !id.isEmpty() && id.getBytes(UTF_8).length <= McpttId.MAX_OCTETS;
        return fits ? ofUser(McpttId.of(id)) : id;
    }

    /** What to show for that member of an event. */
    public String ofMember(String key, String value) {
        return switch (key) {
            case "user", "talker", "peer" -> ofUser(value);
            case "group" -> ofGroup(value);
            default -> value;
        };
    }

    public String ofGroup(String name) {
        return groups.getOrDefault(name, name);
    }
}
