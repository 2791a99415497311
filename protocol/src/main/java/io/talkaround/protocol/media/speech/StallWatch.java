package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;

/**
 * Notices that the radio has stood still while its user talks or waits to. Inputs come at no fixed rate, so it goes by a
 * timer that should have run: the others have heard nothing for as long as that is late.
 */
final class StallWatch {
    /** About the time after which another radio takes an unanswered floor (C201 times T201). */
    private static final Duration PULSE = Duration.ofMillis(100);

    private final Timers timers;
    private final Timer pulse;
    private long aliveNs;

    StallWatch(Timers timers) {
        this.timers = timers;
        pulse = timers.timer("pulse", PULSE, this::onAlive);
    }

    void onAlive() {
        aliveNs = timers.nowNs();
        pulse.startUntil(aliveNs + pulse.valueNs());
    }

    void stop() {
        pulse.stop();
    }

    /** For how long the radio has stood still, or 0. */
    long stalledNs() {
        long gapNs = timers.nowNs() - aliveNs;
        return pulse.isRunning() && gapNs > pulse.valueNs() + pulse.valueNs() / 5 ? gapNs : 0;
    }
}
