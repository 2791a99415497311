package io.talkaround.protocol.config;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import java.util.List;
import java.util.Set;

/**
 * The configuration of one group.
 *
 * @param media the group's multicast address, and the ports of the calls that this radio starts
 * @param queueing QueueUsage
 * @param confirm whether this radio's announcements ask for GROUP CALL ACCEPT
 * @param othersPriority UserPriority of a user who is not among the members
 * @param permissions those of {@link Permission#ofGroups()} that the group gives
 * @param srtp whether its calls are protected
 */
public record Group(
        String name,
        McpttId id,
        MediaAddress media,
        boolean queueing,
        int queueSize,
        boolean confirm,
        List<Member> members,
        int othersPriority,
        Set<Permission> permissions,
        boolean srtp,
        GroupType type) {
    public static final int DEFAULT_QUEUE_SIZE = 8;

    /** Floor Granted carries the whole queue, and has to fit a datagram even with the longest IDs. */
    public static final int MAX_QUEUE_SIZE = 24;

    public Group {
        members = List.copyOf(members);
        permissions = Set.copyOf(permissions);
    }

    /** A prearranged group. */
    public Group(
            String name,
            McpttId id,
            MediaAddress media,
            boolean queueing,
            int queueSize,
            boolean confirm,
            List<Member> members,
            int othersPriority,
            Set<Permission> permissions,
            boolean srtp) {
        this(
                name,
                id,
                media,
                queueing,
                queueSize,
                confirm,
                members,
                othersPriority,
                permissions,
                srtp,
                GroupType.PREARRANGED);
    }

    /** In clear, with queueing, and with every permission. */
    public static Group plain(String name, McpttId id, MediaAddress media) {
        return new Group(name, id, media, true, DEFAULT_QUEUE_SIZE, true, List.of(), 0, Permission.ofGroups(), false);
    }
}
