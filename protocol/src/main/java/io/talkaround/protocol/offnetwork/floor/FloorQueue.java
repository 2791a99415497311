package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.time.MachineStatus;
import java.util.Arrays;
import java.util.stream.Collectors;

/** The arbitrator's waiting requests: highest priority first, then by arrival, each user once (7.1). */
final class FloorQueue {
    static final int NOT_QUEUED = -1;

    private final McpttId[] users = new McpttId[Group.MAX_QUEUE_SIZE];
    private final long[] ssrcs = new long[Group.MAX_QUEUE_SIZE];
    private final int[] priorities = new int[Group.MAX_QUEUE_SIZE];
    private int size;

    int size() {
        return size;
    }

    boolean isEmpty() {
        return size == 0;
    }

    McpttId user(int index) {
        return users[index];
    }

    long ssrc(int index) {
        return ssrcs[index];
    }

    int priority(int index) {
        return priorities[index];
    }

    int indexOf(McpttId user) {
        for (int i = 0; i < size; i++) {
            if (users[i].equals(user)) return i;
        }
        return NOT_QUEUED;
    }

    /** Returns the user's index, which a repeated request keeps, or {@link #NOT_QUEUED} if there is no room. */
    int store(McpttId user, long ssrc, int priority, int room) {
        int index = indexOf(user);
        if (index == NOT_QUEUED) {
            if (size >= room) return NOT_QUEUED;
            for (index = size++; index > 0 && priorities[index - 1] < priority; index--) move(index - 1, index);
            users[index] = user;
            priorities[index] = priority;
        }
        ssrcs[index] = ssrc; // a radio that has restarted has a new one
        return index;
    }

    void remove(McpttId user) {
        int index = indexOf(user);
        if (index == NOT_QUEUED) return;
        for (size--; index < size; index++) move(index + 1, index);
    }

    /** Takes over the former arbitrator's queue (7.1). */
    void load(FloorMessage granted) {
        clear();
        for (int i = 0; i < granted.queueEntries(); i++) {
            store(granted.queuedUser(i), granted.queuedSsrc(i), granted.queuedPriority(i), users.length);
        }
        remove(granted.user());
    }

    void clear() {
        size = 0;
    }

    void describe(MachineStatus status) {
        if (size > 0) {
            status.storing(
                    "queue",
                    Arrays.stream(users, 0, size).map(McpttId::toString).collect(Collectors.joining(" ")));
        }
    }

    private void move(int from, int to) {
        users[to] = users[from];
        ssrcs[to] = ssrcs[from];
        priorities[to] = priorities[from];
    }
}
