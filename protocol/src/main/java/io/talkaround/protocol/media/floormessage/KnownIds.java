package io.talkaround.protocol.media.floormessage;

import io.talkaround.protocol.common.McpttId;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The IDs lately seen in floor messages, so that only a user's first message allocates. Bounded: old ones give way. */
final class KnownIds {
    private static final int SETS = 256;
    private static final int WAYS = 4;

    private final @Nullable McpttId[] ids = new McpttId[SETS * WAYS];

    McpttId at(ByteBuffer bytes, int at, int length) {
        int hash = 0;
        for (int i = 0; i < length; i++) hash = 31 * hash + bytes.get(at + i);
        int set = Math.floorMod(hash ^ (hash >>> 16), SETS) * WAYS;
        for (int way = set; way < set + WAYS; way++) {
            McpttId known = ids[way];
            if (known != null && known.isAt(bytes, at, length)) return known;
        }
        McpttId fresh = McpttId.read(bytes, at, length);
        System.arraycopy(ids, set, ids, set + 1, WAYS - 1);
        ids[set] = fresh;
        return fresh;
    }
}
