package io.talkaround.protocol.config;

import io.talkaround.protocol.common.McpttId;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * All that a client is configured with.
 *
 * @param groups at least one; the first is selected at power-on
 * @param priorityLevels NumLevelHierarchy: the highest floor priority that anyone gets
 */
public record Profile(
        User user, List<Group> groups, int priorityLevels, PrivateCalls privateCalls, Speech speech, Timing timing) {
    public Profile {
        groups = List.copyOf(groups);
    }

    /** With the standard's defaults, for a user who may do everything. */
    public static Profile plain(McpttId id, List<Group> groups) {
        if (groups.isEmpty()) throw new IllegalStateException("A client needs a group.");
        User user = new User(id, 0, id.toString(), EnumSet.allOf(Permission.class), Set.of());
        return new Profile(user, groups, 255, PrivateCalls.DEFAULTS, Speech.DEFAULTS, Timing.DEFAULTS);
    }

    public boolean protectsCalls() {
        return privateCalls.srtp() || groups.stream().anyMatch(Group::srtp);
    }
}
