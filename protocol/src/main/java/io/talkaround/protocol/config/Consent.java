package io.talkaround.protocol.config;

import io.talkaround.protocol.common.Position;
import org.jspecify.annotations.Nullable;

/**
 * What the user lets a server know and change.
 *
 * @param locationReports whether the radio tells its position as the server configures or requests it (TS 24.379 13.3)
 * @param locationWhenTalking whether a request for the floor has the position; null leaves it to the user profile
 * @param fixedPosition stands in for GNSS until that gives a position
 */
public record Consent(
        boolean locationReports,
        @Nullable Boolean locationWhenTalking,
        @Nullable Position fixedPosition,
        Answer affiliationRequests) {
    public static final Consent DEFAULTS = new Consent(true, null, null, Answer.ACCEPT);

    public enum Answer {
        ACCEPT,
        ASK,
        REJECT
    }

    public boolean locatesTalker() {
        return Boolean.TRUE.equals(locationWhenTalking);
    }

    public Consent withLocationWhenTalking(@Nullable Boolean allowed) {
        return new Consent(locationReports, allowed, fixedPosition, affiliationRequests);
    }
}
