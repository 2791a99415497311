package io.talkaround.protocol.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    @Test
    void aBurstPassesAndThenOneInEachInterval() {
        Throttle throttle = new Throttle(3, Duration.ofNanos(10));
        assertThat(LongStream.of(-50, -50, -50, -50, -41, -40, -40, 900, 900, 900, 900)
                        .mapToObj(throttle::admits))
                .containsExactly(true, true, true, false, false, true, false, true, true, true, false);
    }
}
