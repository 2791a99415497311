package io.talkaround.flash.boot;

import java.time.Duration;

/**
 * How long the loader waits.
 *
 * @param start for the radio to be ready
 * @param watchdog between two signs of life
 * @param trial how long a new firmware has to stay healthy
 */
public record Patience(Duration start, Duration watchdog, Duration trial) {
    /** By when a trial has ended, one way or the other. */
    Duration verdict() {
        return trial.plus(watchdog);
    }
}
