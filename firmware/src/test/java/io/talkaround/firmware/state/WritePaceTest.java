package io.talkaround.firmware.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.time.Timers;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WritePaceTest {
    private static final long TICK_NS = 100_000_000;

    private final Timers timers = new Timers(Timing.DEFAULTS);
    private final List<Long> writtenMs = new ArrayList<>();
    private final WritePace pace = new WritePace(timers, () -> writtenMs.add(timers.nowNs() / 1_000_000));

    private void pass(int seconds, Runnable eachTick) {
        for (int tick = 0; tick < seconds * 10; tick++) {
            eachTick.run();
            timers.runExpired();
            timers.setTime(timers.nowNs() + TICK_NS);
        }
    }

    @Test
    void tenWritesComeAtOnceThenTwoAMinuteAndAnEmergencyWithinASecond() {
        pass(70, () -> pace.ask(0));
        assertThat(writtenMs).hasSize(12).startsWith(0L, 100L).endsWith(900L, 30_000L, 60_000L);
        pass(3, pace::hurry);
        assertThat(writtenMs).hasSize(15).endsWith(70_000L, 71_000L, 72_000L);
        pass(400, () -> {});
        assertThat(timers.nextDeadlineNs()).isEqualTo(Timers.NEVER);
        writtenMs.clear();
        pass(2, () -> pace.ask(0));
        assertThat(writtenMs).hasSize(10);
    }
}
