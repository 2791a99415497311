package io.talkaround.hil.labserver;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How the lab server behaves.
 *
 * @param password that of every user; null lets anyone register
 * @param talkers how many may have the floor of a group call at once
 * @param hangTime how long a call outlasts its last talk burst
 */
public record Policy(@Nullable String password, int talkers, Duration talkLimit, Duration hangTime) {
    public static final Policy DEFAULT = new Policy(null, 1, Duration.ofSeconds(60), Duration.ofSeconds(30));
}
