package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import org.jspecify.annotations.Nullable;

/** Who is behind the SSRCs lately seen in floor control messages; RTP itself names nobody. */
final class TalkerNames {
    private static final int REMEMBERED = 32;

    private final long[] ssrcs = new long[REMEMBERED];
    private final @Nullable McpttId[] users = new McpttId[REMEMBERED];
    private final int[] priorities = new int[REMEMBERED];
    private int next;

    void learn(FloorMessage message) {
        switch (message.type()) {
            case GRANTED -> priorities[put(message.grantee(), message.user())] = message.priorityOr(0);
            case REQUEST -> priorities[put(message.sender(), message.user())] = message.priorityOr(0);
            case TAKEN -> put(message.grantee(), message.user());
            case RELEASE, QUEUE_POSITION_REQUEST -> put(message.sender(), message.user());
            case DENY, QUEUE_POSITION_INFO, OTHER -> {}
        }
    }

    @Nullable
    McpttId of(long ssrc) {
        int slot = slotOf(ssrc);
        return slot < 0 ? null : users[slot];
    }

    /** What it last asked for, or was granted. */
    int priorityOf(long ssrc) {
        int slot = slotOf(ssrc);
        return slot < 0 ? 0 : priorities[slot];
    }

    private int put(long ssrc, McpttId user) {
        int slot = slotOf(ssrc);
        if (slot < 0) {
            slot = next;
            next = (next + 1) % REMEMBERED;
            priorities[slot] = 0;
        }
        ssrcs[slot] = ssrc;
        users[slot] = user;
        return slot;
    }

    private int slotOf(long ssrc) {
        for (int slot = 0; slot < REMEMBERED; slot++) {
            if (ssrcs[slot] == ssrc && users[slot] != null) return slot;
        }
        return -1;
    }
}
