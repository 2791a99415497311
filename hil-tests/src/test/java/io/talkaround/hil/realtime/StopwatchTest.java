package io.talkaround.hil.realtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.hil.rig.BrokenRig;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class StopwatchTest {
    private static final long MS = 1_000_000;

    private final Stopwatch stopwatch = new Stopwatch("T205 = \"1s\"", Duration.ofMillis(100));

    @Test
    void earlyCountsFromTheStimulusAndLateFromTheReaction() throws Exception {
        stopwatch.stimulus();
        long start = stopwatch.stimulusNs();
        stopwatch.reaction(start + 300 * MS);
        stopwatch.next("T205");
        Stopwatch.Window second = stopwatch.next("T205");

        assertThat(second.check("it", start + 2000 * MS)).isEqualTo(" after 1700 ms");
        assertThat(second.check("it", start + 2400 * MS)).isEqualTo(" after 2100 ms");
        assertThatThrownBy(() -> second.check("it", start + 1970 * MS)).hasMessageContaining("too early");
        assertThatThrownBy(() -> second.check("it", start + 2401 * MS)).hasMessageContaining("too late");
    }

    @Test
    void aRigThatAnswersTooSlowlyIsBroken() {
        assertThatThrownBy(() -> stopwatch.requireWithin("T205", System.nanoTime() - 1001 * MS))
                .isInstanceOf(BrokenRig.class);
    }
}
