package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.User;
import java.util.HashMap;
import java.util.Map;

/**
 * How the floor of one call is arbitrated.
 *
 * @param queueSize 0 if requests are not queued
 * @param priorities UserPriority by user (TS 24.380 7.2.1.2)
 */
public record FloorRules(int queueSize, Map<McpttId, Integer> priorities, int othersPriority) {
    public static final FloorRules NONE = new FloorRules(0, Map.of(), 0);

    public static FloorRules of(Group group, User own) {
        Map<McpttId, Integer> priorities = new HashMap<>();
        priorities.put(own.id(), own.priority());
        for (Member member : group.members()) priorities.put(member.id(), member.priority());
        return new FloorRules(group.queueing() ? group.queueSize() : 0, priorities, group.othersPriority());
    }

    /** In a private call the peer has the highest priority that any group gives it. */
    public static FloorRules ofPrivateCall(Profile profile, McpttId peer, boolean queueing) {
        Map<McpttId, Integer> priorities = new HashMap<>();
        priorities.put(profile.user().id(), profile.user().priority());
        for (Group group : profile.groups()) {
            for (Member member : group.members()) {
                if (member.id().equals(peer)) priorities.merge(peer, member.priority(), Math::max);
            }
        }
        return new FloorRules(queueing ? 1 : 0, priorities, 0);
    }

    public FloorRules withoutQueue() {
        return new FloorRules(0, priorities, othersPriority);
    }

    int priorityOf(McpttId user) {
        Integer listed = priorities.get(user);
        return listed == null ? othersPriority : listed;
    }
}
