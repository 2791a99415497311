package io.talkaround.protocol.config;

import java.time.Duration;

/**
 * What a radio tells its groups of itself, and how often.
 *
 * @param every the time between reports, unless they would cost too much
 */
public record PresenceRules(Duration every, boolean battery, Sharing position) {
    public static final PresenceRules DEFAULTS = new PresenceRules(Duration.ofSeconds(30), true, Sharing.PROTECTED);

    public enum Sharing {
        /** Only in groups with SRTP. */
        PROTECTED,
        ALWAYS,
        NEVER
    }

    public boolean givesPositionTo(Group group) {
        return position == Sharing.ALWAYS || (position == Sharing.PROTECTED && group.srtp());
    }
}
