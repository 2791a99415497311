package io.talkaround.flash.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VitalsTest {
    private static final Patience PATIENCE =
            new Patience(Duration.ofSeconds(90), Duration.ofSeconds(15), Duration.ofSeconds(20));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
    1 WATCHDOG=1                                           | 89 | waits
    1 WATCHDOG=1                                           | 90 | it was not ready after 90 s
    1 READY=1; 2 STATUS=core                               | 16 | it hung (core)
    1 READY=1; 20 WATCHDOG=1; 20 X_TALKAROUND_HEALTH=ok    | 21 | waits
    1 READY=1; 21 WATCHDOG=1; 21 X_TALKAROUND_HEALTH=ok    | 21 | proved
    1 READY=1; 30 WATCHDOG=1                               | 36 | it never reported its health
    1 READY=1; 30 WATCHDOG=1; 30 X_TALKAROUND_HEALTH=mute  | 36 | it failed its health check: mute
    """)
    void onlyItsOwnHealthCheckConfirmsAFirmware(String heard, long seconds, String verdict) {
        Vitals vitals = new Vitals(PATIENCE, 0);
        for (String each : heard.split("; ", -1))
            vitals.hear(each.split(" ", -1)[1], Long.parseLong(each.split(" ", -1)[0]) * 1_000_000_000);
        long nowNs = seconds * 1_000_000_000;
        assertThat(vitals.hang(nowNs)
                        .or(() -> vitals.failedTrial(nowNs))
                        .orElse(vitals.hasProvedItself() ? "proved" : "waits"))
                .isEqualTo(verdict);
    }
}
