package io.talkaround.hil.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** That the benchmarks run and count rightly. No speed is judged here. */
class BenchTest extends DeskTest {
    @Test
    void percentilesAreByNearestRank() {
        Samples samples = new Samples();
        for (int ms : new int[] {40, 15, 50, 20, 35}) samples.add(ms * 1_000_000L);
        assertThat(IntStream.of(5, 30, 40, 50, 100).mapToObj(samples::percentileMs))
                .containsExactly(15.0, 20.0, 20.0, 35.0, 50.0);
    }

    @Test
    void aQuickRunGivesItsFiguresAsJson() throws Exception {
        Desk.Outcome outcome = desk.talkaround("bench", "--quick", "--json", "network-floor", "fall-back");
        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .containsPattern("\"network-granted-to-speech-p95\":\\{\"value\":\\d")
                .contains("loss-to-direct-speech-max");
    }

    @Test
    void anUnknownMeasurementIsNamed() throws Exception {
        Desk.Outcome outcome = desk.talkaround("bench", "warp");
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("'warp'", "fall-back");
    }
}
