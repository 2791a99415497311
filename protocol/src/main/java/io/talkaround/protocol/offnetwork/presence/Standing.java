package io.talkaround.protocol.offnetwork.presence;

import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.PresenceRules;
import org.jspecify.annotations.Nullable;

/**
 * How a radio and its user are.
 *
 * @param distress why the user's alert stands; null if none does
 */
public record Standing(
        Charge battery,
        @Nullable Position position,
        long positionAgeSeconds,
        @Nullable AlertCause distress) {
    public static final Standing UNKNOWN = new Standing(Charge.UNKNOWN, null, 0, null);

    /** As much of it as that group may know. */
    Standing sharedWith(Group group, PresenceRules rules) {
        return new Standing(
                rules.battery() ? battery : Charge.UNKNOWN,
                rules.givesPositionTo(group) ? position : null,
                positionAgeSeconds,
                distress);
    }
}
