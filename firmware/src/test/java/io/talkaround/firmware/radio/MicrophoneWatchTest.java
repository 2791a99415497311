package io.talkaround.firmware.radio;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MicrophoneWatchTest {
    @ParameterizedTest
    @CsvSource({"0, 3000", "10000, 12500"})
    void onlyTheTimeInWhichTheProcessRanCounts(long stoodStillMs, long deadAtMs) {
        MicrophoneWatch watch = new MicrophoneWatch();
        watch.restart(0);

        long nowNs = stoodStillMs * 1_000_000;
        while (!watch.findsItDead(nowNs)) nowNs = watch.nextDeadlineNs();

        assertThat(nowNs / 1_000_000).isEqualTo(deadAtMs);
    }
}
