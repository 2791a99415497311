package io.talkaround.audio.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.Pcm;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CushionTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.995, 0.9999, 1.0001, 1.005})
    void anHourOnACardWithAnotherClockNeitherRunsDryNorBuildsDelay(double cardSpeed) {
        Cushion cushion = new Cushion(60_000_000);
        long queuedNs = cushion.targetNs();
        long leastNs = queuedNs;
        long mostNs = queuedNs;
        for (int frame = 0; frame < 50 * 3600; frame++) {
            long untilNextNs = Pcm.FRAME_NS + cushion.correctionNs(queuedNs);
            queuedNs += Pcm.FRAME_NS - Math.round(untilNextNs * cardSpeed);
            leastNs = Math.min(leastNs, queuedNs);
            mostNs = Math.max(mostNs, queuedNs);
        }
        assertThat(leastNs).isGreaterThan(Pcm.FRAME_NS);
        assertThat(mostNs).isLessThan(100_000_000);
    }
}
