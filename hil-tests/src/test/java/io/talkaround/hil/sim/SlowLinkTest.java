package io.talkaround.hil.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallType;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

/** Sweeps over the hold, the phase of the beacon and the moment of a press. */
class SlowLinkTest {
    private static final int[] HOLDS_MS = {102, 205, 310};
    private static final int PHASE_STEP_MS = Integer.getInteger("talkaround.phase-step-ms", 67);

    private static long quick(long ms) {
        return ms + 1;
    }

    private static LongUnaryOperator beacons(int holdMs, int phaseMs) {
        return ms -> (ms + phaseMs) / holdMs * holdMs + holdMs - phaseMs;
    }

    private static void onBeacons(Consumer<Crew> scene) {
        for (int hold : HOLDS_MS) {
            for (int phase = 0; phase < hold; phase += PHASE_STEP_MS)
                play("beacons of " + hold + " ms, phase " + phase, beacons(hold, phase), phase, scene);
        }
    }

    private static void onEverySlowLink(Consumer<Crew> scene) {
        onBeacons(scene);
        for (int hold : HOLDS_MS) play("a delay of " + hold + " ms", ms -> ms + hold, hold, scene);
    }

    private static void play(String name, LongUnaryOperator link, int seed, Consumer<Crew> scene) {
        for (boolean queueing : List.of(false, true)) {
            Crew crew = new Crew(link, queueing, seed);
            try {
                scene.accept(crew);
            } catch (AssertionError failure) {
                throw new AssertionError(
                        "With %s and queueing %s, at %d ms: %s%nAnn %s%nBob %s%nCat %s"
                                .formatted(
                                        name,
                                        queueing,
                                        crew.nowMs(),
                                        failure.getMessage(),
                                        crew.ann.told,
                                        crew.bob.told,
                                        crew.cat.told),
                        failure);
            }
        }
    }

    /** The time from the first sign of Ann's burst at Bob's radio to his press. */
    private static void pressDuringABurst(Crew crew, int afterMs) {
        crew.ann.press();
        while (crew.bob.told.isEmpty()) crew.pass(1);
        crew.pass(afterMs);
        crew.bob.press();
        crew.pass(2000);
        assertThat(crew.bob.told).doesNotContain("FLOOR_GRANTED").containsAnyOf("FLOOR_DENIED", "FLOOR_QUEUED");
        crew.bob.release();
        crew.ann.release();
        crew.pass(1500);
        assertThat(crew.overlapMs).isZero();
        assertThat(List.of(crew.bob.played[1], crew.cat.played[1])).containsOnly(crew.ann.spoken);
    }

    @Test
    void aPressDuringTheFirstBurstEverHeardGetsNoFloorAndEveryFrameIsPlayed() {
        for (int afterMs : new int[] {0, 30, 150, 1500}) onEverySlowLink(crew -> pressDuringABurst(crew, afterMs));
    }

    @Test
    void onAKnownLinkNoTwoPressesGetTheFloor() {
        for (int apartMs = -1100; apartMs <= 1100; apartMs += 137) {
            int apart = apartMs;
            onEverySlowLink(crew -> {
                // Each is refused once, which is how a plain delay is learnt.
                for (Crew.Radio talker : List.of(crew.ann, crew.bob)) {
                    Crew.Radio other = talker == crew.ann ? crew.bob : crew.ann;
                    talker.press();
                    crew.pass(1500);
                    other.press();
                    crew.pass(1500);
                    other.release();
                    talker.release();
                    crew.pass(6000);
                }
                (apart < 0 ? crew.ann : crew.bob).press();
                crew.pass(Math.abs(apart));
                (apart < 0 ? crew.bob : crew.ann).press();
                crew.pass(2500);
                assertThat(crew.talkers()).hasSize(1);
                assertThat(crew.overlapMs).isZero();
            });
        }
    }

    @Test
    void aPressJustBeforeTheEndWaitsForIt() {
        for (int beforeMs : new int[] {10, 130, 250, 400}) {
            onEverySlowLink(crew -> {
                crew.ann.press();
                crew.pass(1500);
                crew.bob.press();
                crew.pass(beforeMs);
                crew.ann.release();
                crew.pass(2000);
                assertThat(crew.overlapMs).isZero();
                assertThat(crew.bob.talks()).isNotEqualTo(crew.bob.told.contains("FLOOR_DENIED"));
                assertThat(crew.cat.played[1]).isEqualTo(crew.ann.spoken);
            });
        }
    }

    @Test
    void aRadioThatHasListenedFor160MsJoinsTheCallAndGetsNoFloor() {
        for (int listenedMs : new int[] {161, 300, 500}) {
            onEverySlowLink(crew -> {
                crew.bob.on = false;
                crew.ann.press();
                crew.pass(1500);
                crew.bob.on = true;
                crew.pass(listenedMs);
                crew.bob.press();
                crew.pass(2500);
                assertThat(crew.bob.told).doesNotContain("FLOOR_GRANTED").containsAnyOf("FLOOR_DENIED", "FLOOR_QUEUED");
                assertThat(crew.callIdentifiers()).hasSize(1);
            });
        }
    }

    @Test
    void preEmptionAndAnEmergencyTakeTheFloorWithNoOverlap() {
        for (boolean emergency : List.of(false, true)) {
            onEverySlowLink(crew -> {
                Crew.Radio urgent = emergency ? crew.bob : crew.cat;
                crew.ann.press();
                crew.pass(1500);
                urgent.does(emergency ? client -> client.upgrade(CallType.EMERGENCY) : Client::pressPtt);
                crew.pass(2000);
                assertThat(crew.talkers()).containsExactly(urgent.number);
                urgent.release();
                crew.pass(2000);
                assertThat(crew.overlapMs).isZero();
                assertThat(crew.ann.played[urgent.number]).isEqualTo(urgent.spoken);
            });
        }
    }

    @Test
    void anEmergencyRightAfterARefusalIsNotEndedByItsRepeats() {
        onEverySlowLink(crew -> {
            crew.ann.press();
            crew.pass(1500);
            crew.bob.press();
            while (!crew.bob.told.contains("FLOOR_DENIED") && !crew.bob.told.contains("FLOOR_QUEUED")) crew.pass(1);
            crew.pass(200);
            crew.bob.does(client -> client.upgrade(CallType.EMERGENCY));
            crew.pass(2000);
            assertThat(crew.talkers()).containsExactly(2);
        });
    }

    @Test
    void anEmergencyOnAFloorThatOnlySeemsIdleWins() {
        for (int afterMs : new int[] {0, 100, 200, 400, 750}) {
            onEverySlowLink(crew -> {
                crew.say(crew.cat, 1000);
                crew.bob.press();
                crew.pass(afterMs);
                crew.ann.does(client -> client.upgrade(CallType.EMERGENCY));
                crew.pass(2500);
                assertThat(crew.talkers()).containsExactly(1);
                assertThat(crew.overlapMs).isLessThanOrEqualTo(310);
            });
        }
    }

    @Test
    void aQueuedGrantIsHandedOverAndTheFormerTalkerCannotTakeItBack() {
        for (int afterMs : new int[] {50, 330, 450, 700}) {
            onBeacons(crew -> {
                crew.ann.press();
                crew.pass(1500);
                crew.bob.press();
                crew.pass(3000);
                if (!crew.bob.told.contains("FLOOR_QUEUED")) return;
                crew.ann.release();
                crew.pass(150 + afterMs);
                crew.ann.press();
                crew.pass(2000);
                assertThat(crew.talkers()).containsExactly(2);
                assertThat(crew.overlapMs).isZero();
            });
        }
    }

    @Test
    void callsStartedAtOnceMergeAndOneTalkerIsLeft() {
        for (int apartMs : new int[] {0, 50, 140, 290}) {
            onEverySlowLink(crew -> {
                crew.ann.press();
                crew.pass(apartMs);
                crew.bob.press();
                crew.pass(2500);
                assertThat(crew.callIdentifiers()).hasSize(1);
                assertOneTalkerIsHeard(crew, 620);
            });
        }
    }

    private static void assertOneTalkerIsHeard(Crew crew, int overlapMs) {
        assertThat(crew.talkers()).hasSize(1);
        assertThat(crew.overlapMs).isLessThanOrEqualTo(overlapMs);
        int talker = crew.talkers().get(0);
        int before = crew.cat.played[talker];
        crew.pass(1000);
        assertThat(crew.cat.played[talker] - before).isGreaterThan(30);
    }

    @Test
    void twoPressesOnALinkThatHasJustTurnedSlowEndWithOneTalker() {
        for (int apartMs = -420; apartMs <= 420; apartMs += 35) {
            int apart = apartMs;
            onEverySlowLink(crew -> {
                LongUnaryOperator slow = crew.link;
                crew.link = SlowLinkTest::quick;
                crew.say(crew.cat, 500);
                crew.link = slow;
                (apart < 0 ? crew.ann : crew.bob).press();
                crew.pass(Math.abs(apart));
                (apart < 0 ? crew.bob : crew.ann).press();
                crew.pass(3000);
                assertOneTalkerIsHeard(crew, 1400);
            });
        }
    }

    @Test
    void aTalkerKeepsTheFloorWhenTheLinkTurnsSlowUnderAPress() {
        onEverySlowLink(crew -> {
            LongUnaryOperator slow = crew.link;
            crew.link = SlowLinkTest::quick;
            crew.ann.press();
            crew.pass(2000);
            crew.link = slow;
            crew.bob.press();
            crew.pass(2500);
            assertThat(crew.ann.told).doesNotContain("FLOOR_REVOKED");
            assertOneTalkerIsHeard(crew, 620);
        });
    }

    @Test
    void aMessageShorterThanTheWaitForTheFloorIsSent() {
        onBeacons(crew -> {
            crew.say(crew.ann, 1500);
            crew.say(crew.bob, 200);
            assertThat(crew.cat.played[2]).isEqualTo(crew.bob.spoken).isEqualTo(10);
        });
    }

    @Test
    void aPrivateCallConnectsHasOneTalkerAndClears() {
        onEverySlowLink(crew -> {
            crew.ann.does(client -> client.callPrivate(Crew.id(2)));
            crew.pass(2500);
            crew.bob.press();
            crew.pass(1500);
            crew.ann.release();
            crew.pass(2000);
            assertThat(crew.bob.told).contains("FLOOR_DENIED").doesNotContain("FLOOR_GRANTED");
            assertThat(crew.bob.played[1]).isEqualTo(crew.ann.spoken);

            crew.ann.press();
            crew.bob.press();
            crew.pass(2000);
            assertThat(crew.talkers()).hasSize(1);
            crew.ann.does(client -> client.upgrade(CallType.EMERGENCY));
            crew.pass(2000);
            assertThat(crew.talkers()).containsExactly(1);
            crew.ann.does(Client::downgrade);
            crew.pass(2000);
            assertThat(crew.overlapMs).isZero();
            assertThat(List.of(crew.ann.told, crew.bob.told)).noneMatch(told -> told.contains("CALL_ENDED"));

            crew.bob.does(Client::hangUp);
            crew.pass(400);
            assertThat(crew.ann.told).contains("CALL_ENDED");
        });
    }

    @Test
    void aPrivateCallToNobodySendsTheStandardsThreeRequests() {
        Crew crew = new Crew(ms -> -1, false, 0);
        crew.ann.does(client -> client.callPrivate(Crew.id(2)));
        crew.pass(720);
        assertThat(crew.ann.told).containsExactly("CALL_ENDED");
        assertThat(crew.ann.controlSent).isEqualTo(3);
    }

    @Test
    void theHoldIsLearntRememberedBoundedAndForgotten() {
        for (int holdMs : new int[] {102, 205, 307, 350, 3000}) {
            Crew crew = new Crew(beacons(holdMs, 7), false, 0);
            crew.ann.press();
            for (int ms = 0; ms < 7000; ms++) {
                crew.pass(1);
                assertThat(crew.bob.holdMs()).isLessThanOrEqualTo(310);
            }
            crew.ann.release();
            crew.pass(60_000);
            if (holdMs > 350) continue;
            assertThat(crew.bob.holdMs()).isEqualTo(Math.min(holdMs, 310));
            crew.link = SlowLinkTest::quick;
            crew.say(crew.ann, 1000);
            assertIdleFloorTakes120Ms(crew);
        }
    }

    @Test
    void aPlainDelayIsForgottenAtTheFirstQuickAnswer() {
        Crew crew = new Crew(ms -> ms + 300, false, 0);
        pressDuringABurst(crew, 500);
        assertThat(crew.bob.holdMs()).isEqualTo(300);
        crew.link = SlowLinkTest::quick;
        crew.ann.press();
        crew.pass(500);
        crew.say(crew.bob, 100);
        crew.ann.release();
        crew.pass(500);
        assertIdleFloorTakes120Ms(crew);
    }

    @Test
    void lossJitterAndPausesDoNotMakeALinkSlow() {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            int lossPercent = seed;
            Crew crew = new Crew(ms -> random.nextInt(100) < lossPercent ? -1 : ms + random.nextInt(41), true, seed);
            crew.ann.pauses = true;
            for (int turn = 0; turn < 5; turn++) {
                crew.ann.press();
                for (int ms = 0; ms < 5000; ms++) {
                    if (ms == 2000) crew.bob.press();
                    if (ms == 3000) crew.bob.release();
                    if (ms == 4000) crew.ann.release();
                    crew.pass(1);
                    if (crew.ann.holdMs() + crew.bob.holdMs() + crew.cat.holdMs() > 0)
                        throw new AssertionError("Slow with seed " + seed + " at " + crew.nowMs() + " ms.");
                }
                crew.pass(5000);
            }
        }
    }

    @Test
    void oneStallIsSoonForgotten() {
        Crew crew = new Crew(ms -> ms >= 1000 && ms < 1400 ? 1400 : ms + 1, false, 0);
        crew.say(crew.ann, 1300);
        assertIdleFloorTakes120Ms(crew);
    }

    /** C201 requests, T201 apart, and Floor Taken. */
    private static void assertIdleFloorTakes120Ms(Crew crew) {
        long pressedMs = crew.nowMs();
        crew.bob.press();
        crew.pass(200);
        assertThat(crew.bob.grantedMs - pressedMs).isEqualTo(120);
        assertThat(crew.bob.holdMs()).isZero();
    }
}
