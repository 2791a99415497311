package io.talkaround.firmware.provisioning;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.https.Trouble;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** In virtual time, with the slow thread and the core as one. */
class StepTest {
    private final Timers timers = new Timers(Timing.DEFAULTS);
    private final List<String> told = new ArrayList<>();
    private final List<Long> attemptsS = new ArrayList<>();
    private Trouble trouble;
    private int renewals;
    private final Step step = new Step(
            "keys",
            new Step.Surroundings(
                    timers,
                    new SplittableRandom(6),
                    Runnable::run,
                    Runnable::run,
                    told::add,
                    told::add,
                    () -> renewals++),
            () -> this::work);

    private Runnable work() throws Trouble {
        attemptsS.add(TimeUnit.NANOSECONDS.toSeconds(timers.nowNs()));
        if (trouble != null) throw trouble;
        return () -> {};
    }

    private void runUntil(Duration time) {
        while (timers.nextDeadlineNs() <= time.toNanos()) {
            timers.setTime(timers.nextDeadlineNs());
            timers.runExpired();
        }
    }

    @Test
    void aFailureIsToldOnceAndTriedEveryFewMinutesUntilItEnds() {
        trouble = new Trouble("It is down.");
        step.start();
        runUntil(Duration.ofHours(2));
        int last = attemptsS.size() - 1;
        assertThat(attemptsS.get(1)).isBetween(1L, 2L);
        assertThat(attemptsS.get(last) - attemptsS.get(last - 1)).isBetween(149L, 301L);
        trouble = null;
        runUntil(Duration.ofHours(3));
        assertThat(attemptsS).hasSize(last + 2);
        assertThat(told)
                .containsExactly(
                        "The radio cannot get its keys. It is down. It keeps trying.", "The radio has got its keys.");
    }

    @Test
    void aRefusedPasswordIsNotTriedOftenEnoughToLockTheAccount() {
        trouble = new Trouble(Trouble.Kind.LOGIN_REFUSED, "No.");
        step.start();
        step.retryNow();
        step.request();
        runUntil(Duration.ofHours(1));
        assertThat(attemptsS).containsExactly(0L, 1800L, 3600L);
    }

    @Test
    void aServerThatRefusesEveryTokenCausesOneRenewal() {
        trouble = new Trouble(Trouble.Kind.TOKEN_REFUSED, "401.");
        step.start();
        runUntil(Duration.ofHours(1));
        assertThat(renewals).isOne();
    }
}
