package io.talkaround.flash.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Set;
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
    1 READY=1; 50 WATCHDOG=1; 50 X_TALKAROUND_MISSING=modem; 50 X_TALKAROUND_HEALTH=ok   | 50 | lacks a part
    1 READY=1; 50 WATCHDOG=1; 50 X_TALKAROUND_MISSING=modem; 50 X_TALKAROUND_HEALTH=mute | 50 | it failed its health check: mute
    1 READY=1; 50 WATCHDOG=1; 50 X_TALKAROUND_MISSING=gnss; 50 X_TALKAROUND_HEALTH=ok    | 50 | proved
    1 READY=1; 50 X_TALKAROUND_MISSING=modem; 69 WATCHDOG=1; 69 X_TALKAROUND_MISSING=; 69 X_TALKAROUND_HEALTH=ok | 69 | waits
    1 READY=1; 50 X_TALKAROUND_MISSING=modem; 70 WATCHDOG=1; 70 X_TALKAROUND_MISSING=; 70 X_TALKAROUND_HEALTH=ok | 70 | proved
    """)
    void onlyItsOwnHealthCheckConfirmsAFirmware(String heard, long seconds, String verdict) {
        Vitals vitals = new Vitals(PATIENCE, Set.of("gnss"), 0);
        for (String each : heard.split("; ", -1))
            vitals.hear(each.split(" ", -1)[1], Long.parseLong(each.split(" ", -1)[0]) * 1_000_000_000);
        long nowNs = seconds * 1_000_000_000;
        assertThat(vitals.hang(nowNs)
                        .or(() -> vitals.failedTrial(nowNs))
                        .orElse(
                                vitals.hasProvedItself()
                                        ? "proved"
                                        : vitals.isWaiting(nowNs) ? "lacks a part" : "waits"))
                .isEqualTo(verdict);
    }
}
