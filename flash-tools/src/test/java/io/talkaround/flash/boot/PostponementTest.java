package io.talkaround.flash.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PostponementTest {
    private final Postponement postponement =
            new Postponement(new Patience(Duration.ofSeconds(90), Duration.ofSeconds(15), Duration.ofSeconds(20)));

    @Test
    void aStandInThatLacksTheSameDeviceIsNotStartedAgain() {
        postponement.onTrialCannotStart("no wlan0");
        assertThat(postponement.standsIn()).isTrue();
        postponement.onStandInFailed("no wlan0");
        postponement.onTrialCannotStart("no wlan0");
        assertThat(postponement.standsIn()).isFalse();
        postponement.onTrialCannotStart("no sound card");
        assertThat(postponement.standsIn()).isTrue();
    }

    @Test
    void theTrialIsTriedAgainEverMoreSeldomAndThenLeftUntilPowerOff() {
        List<Integer> ranFor = new ArrayList<>();
        for (int round = 0; round < 5; round++) {
            postponement.onTrialCannotStart("no wlan9");
            IntStream.range(0, 86_400)
                    .filter(second -> postponement.onStandInRunning(Duration.ofSeconds(second), List.of()))
                    .findFirst()
                    .ifPresent(ranFor::add);
        }
        assertThat(ranFor).containsExactly(35, 120, 1200, 7200);
        assertThat(postponement.standsIn()).isTrue();
    }

    @Test
    void aPartThatTheStandInLacksTooIsExcused() {
        assertThat(postponement.onTrialWaiting()).isTrue();
        assertThat(postponement.onStandInRunning(Duration.ofSeconds(35), List.of("the modem")))
                .isTrue();
        assertThat(postponement.excused()).containsExactly("the modem");
    }

    @Test
    void aTrialThatRunsDoesNotMakeWayForAStandInThatDoesNot() {
        postponement.onStandInFailed("it exited with status 2");
        assertThat(postponement.onTrialWaiting()).isFalse();
    }
}
