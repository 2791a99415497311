package io.talkaround.protocol.client;

import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A user who is in direct range. Times are on the client's monotonic clock.
 *
 * @param groups the names of those in which the user has been heard
 * @param heardNs good to 5 s
 * @param positionNs when the position was taken
 * @param distress why the user's alert stands, if a report has said
 */
public record Neighbour(
        McpttId user,
        List<String> groups,
        long heardNs,
        Charge battery,
        @Nullable Position position,
        long positionNs,
        @Nullable AlertCause distress) {}
