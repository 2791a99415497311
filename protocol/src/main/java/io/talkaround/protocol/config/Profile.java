package io.talkaround.protocol.config;

import java.util.List;

/**
 * All that the off-network client is configured with.
 *
 * @param groups at least one; the first is selected at power-on
 * @param priorityLevels NumLevelHierarchy: the highest floor priority that anyone gets
 */
public record Profile(
        User user, List<Group> groups, int priorityLevels, PrivateCalls privateCalls, Speech speech, Timing timing) {
    public Profile {
        groups = List.copyOf(groups);
    }

    public boolean protectsCalls() {
        return privateCalls.srtp() || groups.stream().anyMatch(Group::srtp);
    }
}
