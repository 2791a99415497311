package io.talkaround.hil.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import io.talkaround.protocol.time.MachineStatus;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sound radios keep every invariant, and each way of breaking one is noticed. */
class InvariantsTest {
    private static final Duration FOR_EVER = Duration.ofDays(1);

    @Test
    void soundRadiosBreakNoneAtUpTo30PercentLoss() {
        Figures figures = new Figures();
        for (int seed = 0; seed < 36; seed++) {
            Scenario scenario = new Scenario(seed, 2 + seed % 7, 2, seed % 31 / 100.0, 0.02, 10, 1, 2);
            new Simulation(scenario, Defect.NONE, figures, null).run();
        }
        assertThat(figures.violations()).isEmpty();
        for (Figures.Count what : Figures.Count.values())
            assertThat(figures.countOf(what)).as(what.name()).isPositive();
        assertThat(figures.merge.count()).isPositive();
        assertThat(figures.queueWait.count()).isPositive();
        assertThat(figures.twoTalkerShare()).isPositive();
    }

    @Test
    void soundRadiosBreakNoneWithWrongClocksTwinsAndStalls() {
        Figures figures = new Figures();
        for (int seed = 0; seed < 24; seed++) {
            Scenario.Oddities odd = new Scenario.Oddities(seed % 2 == 0 ? 400 : Station.START_UTC_SECONDS, seed % 3, 2);
            new Simulation(
                            new Scenario(
                                    seed, 3 + seed % 5, 3, seed / 100.0, 0.02, 10, 0.5, 1, odd, Scenario.Link.PLAIN),
                            Defect.NONE,
                            figures,
                            null)
                    .run();
        }
        assertThat(figures.violations()).isEmpty();
    }

    @Test
    void soundRadiosBreakNoneOnARealLink() {
        Figures figures = new Figures();
        for (int seed = 0; seed < 18; seed++) {
            Scenario.Link link = new Scenario.Link(3, seed % 2 * 0.3, seed % 5, seed % 3 * 153);
            Scenario scenario =
                    new Scenario(seed, 3 + seed % 5, 2, seed / 60.0, 0.02, 10, 1, 2, Scenario.Oddities.USUAL, link);
            new Simulation(scenario, Defect.NONE, figures, null).run();
        }
        assertThat(figures.violations()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"ALERT, does not show the alert", "CALL_TYPE, does not show the emergency"})
    void aHiddenAlertOrEmergencyIsNoticed(Event hidden, String message) {
        assertFinds(Invariant.EMERGENCY_SHOWN, message, 0, new Defect() {
            @Override
            public boolean hides(Notice notice) {
                return notice.event() == hidden;
            }
        });
    }

    @Test
    void anEmergencyThatRunsOutEarlyIsNoticed() {
        assertFinds(
                Invariant.EMERGENCY_SHOWN,
                "does not show the emergency",
                0,
                with(TimerName.TFG13, Duration.ofSeconds(3), datagram -> false));
    }

    @Test
    void anAlertThatIsNotRepeatedIsNoticed() {
        assertFinds(
                Invariant.EMERGENCY_SHOWN,
                "has not sent its alert",
                0,
                withholding(message -> message instanceof MonpMessage.Alert));
    }

    @Test
    void twoHundredRadiosBreakNone() {
        assertThat(run(new Scenario(1, 200, 0.25, 0.1, 0.01, 10, 1, 2), Defect.NONE))
                .isEmpty();
    }

    @Test
    void aRadioThatKeepsAQuietFloorIsStuck() {
        assertFinds(
                Invariant.NEVER_STUCK,
                "'O: has no permission' long after",
                0.3,
                with(TimerName.T203, FOR_EVER, datagram -> datagram.channel() == Datagram.Channel.FLOOR_CONTROL));
    }

    @Test
    void aRadioThatNeverAnswersAPressIsStuck() {
        assertFinds(Invariant.NEVER_STUCK, "with no answer", 0, ignoring("ptt down", Timing.DEFAULTS));
    }

    @Test
    void aRadioWithNoTalkLimitIsStuck() {
        assertFinds(
                Invariant.NEVER_STUCK,
                "has transmitted since",
                0,
                ignoring("ptt up", Timing.DEFAULTS.with(TimerName.T206, FOR_EVER)));
    }

    @Test
    void aRadioThatNobodyHearsFailsTheRollCall() {
        assertFinds(Invariant.NEVER_STUCK, "nothing of radio 3 in the roll call", 0, new Defect() {
            @Override
            public boolean withholds(Datagram datagram) {
                return datagram.channel() == Datagram.Channel.SPEECH
                        && datagram.from().equals(Fleet.addressOf(3));
            }
        });
    }

    @Test
    void anAlertThatIsNeverForgottenIsStuck() {
        assertFinds(Invariant.NEVER_STUCK, "shows an alert", 0, ignoring("alert off", Timing.DEFAULTS));
    }

    @Test
    void aRadioThatThrowsIsStuck() {
        assertFinds(Invariant.NEVER_STUCK, "planted", 0, new Defect() {
            @Override
            public boolean hides(Notice notice) {
                throw new IllegalStateException("planted");
            }
        });
    }

    @Test
    void aWaitWithNoTimerIsStuck() {
        Scenario scenario = new Scenario(1, 2, 1, 0, 0, 0, 0, 0);
        Dice dice = new Dice(new SplittableRandom(1));
        Agenda agenda = new Agenda();
        Figures figures = new Figures();
        Run run = new Run(scenario, Defect.NONE, agenda, new Air(agenda, scenario, dice, figures), figures, null);
        Station station = new Station(
                1,
                Fleet.profiles(2, 0, Timing.DEFAULTS, dice).get(0),
                run,
                dice,
                new OverlapWatch(run),
                new Emergencies(run),
                new FirstWords(run, List.of()),
                null);
        agenda.every(
                Agenda.SECOND,
                () -> station.progress.check(List.of(MachineStatus.of("floor", CallKind.GROUP, "fire", "O: queued"))));

        agenda.runFor(5 * Agenda.SECOND);
        assertThat(figures.violations()).isEmpty();
        agenda.runFor(Agenda.SECOND);
        assertThat(figures.violations())
                .extracting(Violation::sentence)
                .containsExactly(
                        "Seed 1, at 6.000 s, radio 1 broke never-stuck: its group floor is in 'O: queued' with no timer running.");
    }

    @Test
    void callsThatAreNeverAnnouncedDoNotMerge() {
        Violation found = assertFinds(
                Invariant.CALLS_MERGE,
                "is still in call",
                0,
                withholding(message -> message instanceof MonpMessage.Announcement));
        assertThat(found.atNs()).as("found while the users still work").isLessThan(2 * Agenda.MINUTE);
    }

    @Test
    void anUpgradeThatIsNeverAnnouncedLeavesTheCallTypesApart() {
        assertFinds(
                Invariant.CALLS_MERGE,
                "on the call type",
                0,
                withholding(message -> message instanceof MonpMessage.Announcement heard
                        && heard.lastChange().type() != CallType.BASIC));
    }

    @Test
    void talkersWhoNeverStopDoNotReturnToOne() {
        assertFinds(Invariant.ONE_TALKER, "there have been several for 62.020 s", 0, new Defect() {
            @Override
            public Timing timing() {
                return Timing.DEFAULTS.with(TimerName.T206, FOR_EVER);
            }

            @Override
            public boolean ignores(String command) {
                return !command.equals("ptt down");
            }

            @Override
            public boolean withholds(Datagram datagram) {
                return datagram.channel() != Datagram.Channel.CALL_CONTROL;
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"0, talked over another", "1, talked over it"})
    void aListenerOrTalkerWhoIsNotToldIsNoticed(int talking, String message) {
        assertFinds(Invariant.USERS_TOLD, message, 0.6, new Defect() {
            @Override
            public boolean hides(Notice notice) {
                return notice.event() == Event.TWO_TALKERS && notice.number() == talking;
            }
        });
    }

    /** Tries seed after seed, so that a change in the users' luck does not fail the test. */
    private static Violation assertFinds(Invariant invariant, String message, double loss, Defect defect) {
        return LongStream.rangeClosed(1, 30)
                .boxed()
                .flatMap(seed -> run(new Scenario(seed, 4, 2, loss, 0, 10, 0, 0), defect).stream())
                .filter(found -> found.invariant() == invariant && found.what().contains(message))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no run broke " + invariant + " with '" + message + "'"));
    }

    private static List<Violation> run(Scenario scenario, Defect defect) {
        Figures figures = new Figures();
        new Simulation(scenario, defect, figures, null).run();
        return figures.violations();
    }

    private static Defect with(TimerName timer, Duration value, Predicate<Datagram> withheld) {
        return new Defect() {
            @Override
            public Timing timing() {
                return Timing.DEFAULTS.with(timer, value);
            }

            @Override
            public boolean withholds(Datagram datagram) {
                return withheld.test(datagram);
            }
        };
    }

    private static Defect ignoring(String ignored, Timing timing) {
        return new Defect() {
            @Override
            public Timing timing() {
                return timing;
            }

            @Override
            public boolean ignores(String command) {
                return command.equals(ignored);
            }
        };
    }

    private static Defect withholding(Predicate<MonpMessage> withheld) {
        return new Defect() {
            @Override
            public boolean withholds(Datagram datagram) {
                return datagram.channel() == Datagram.Channel.CALL_CONTROL
                        && MonpReader.read(datagram.payload()).filter(withheld).isPresent();
            }
        };
    }
}
