package io.talkaround.protocol.client;

import static io.talkaround.protocol.networkbench.NetworkBench.SERVED;
import static io.talkaround.protocol.networkbench.NetworkBench.onDualWatch;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.networkbench.NetworkBench;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A radio in coverage, with B on the server and C on the direct link. */
class DualWatchTest {
    private static final String DIRECT_BURST = "C calls directly, C talks directly, C stops directly";

    @Test
    void aDirectCallIsJoinedAndPlayed() {
        onDualWatch().expect("""
            given            | sends | user                                                    | state
            C calls directly |       | direct incoming C, direct started C, direct idle        |
            C talks directly |       | direct taken C, plays direct                            |
            C stops directly |       | direct released C, stops direct, direct idle            |
            """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            4999 ms                                       | DIRECT
            5000 ms                                       | NETWORK
            medic                                         | NETWORK
            INVITE, Taken B, RTP B, Idle                  | NETWORK
            INVITE medic, Taken B, RTP B, Idle            | DIRECT
            4000 ms, press, 3000 ms, release, 4000 ms     | DIRECT
            4000 ms, press, 3000 ms, release, 5000 ms     | NETWORK
            call, release                                 | NETWORK
            link down                                     | NETWORK
            """)
    void aPressAnswersTheWayThatTheBurstCame(String then, Via way) {
        NetworkBench bench = onDualWatch().after(DIRECT_BURST + ", " + then + ", press");
        assertThat(bench.radio.view().pressBy(way)).isNotEqualTo(Talkpath.Access.NONE);
        assertThat(bench.radio.view().pressBy(way.other())).isEqualTo(Talkpath.Access.NONE);
    }

    @Test
    void theFirstOfTwoEqualBurstsGoesOnAndAnEmergencyInterrupts() {
        NetworkBench bench = onDualWatch()
                .after("INVITE, C calls directly, C talks directly")
                .expect("""
            given                     | sends | user                         | state
            Taken B, RTP B            |       | taken B                      | NP
            C talks directly          |       | plays direct                 | NP
            re-INVITE emergency=true  | 200   | type B emergency             | NP MEG2
            RTP B                     |       | stops direct, plays B        | NP MEG2
            C talks directly, RTP B   |       | plays B                      | NP MEG2
            """);
        assertThat(bench.radio.counters()).containsEntry("unplayed-speech", 2L);
    }

    @Test
    void aDirectEmergencyInterruptsTheNetwork() {
        onDualWatch()
                .after("INVITE, Taken B, RTP B, C upgrades directly")
                .expectRow("C talks directly, RTP B | | direct taken C, stops B, plays direct | NP");
    }

    @Test
    void aBurstThatComesBothWaysIsPlayedOnceAndAnsweredByTheMode() {
        NetworkBench bench = onDualWatch()
                .after("INVITE emergency=true, B upgrades directly, B talks directly, Taken B")
                .expect("""
            given                   | sends | user                                         | state
            RTP B, B talks directly |       | plays direct                                 | NP MEG2
            B stops directly        |       | direct released B, stops direct, direct idle | NP MEG2
            100 ms, RTP B           |       |                                              | NP MEG2
            Idle                    |       | released B, idle                             | NP MEG2
            press                   | Request 1400 |                                       | PR MEG2 mic
            """);
        assertThat(bench.radio.view().pressBy(Via.DIRECT)).isEqualTo(Talkpath.Access.NONE);
    }

    @Test
    void theOtherCopyTakesOverWhenOneFades() {
        onDualWatch()
                .after("INVITE emergency=true, B upgrades directly, B talks directly, Taken B, RTP B")
                .expectRow("400 ms, RTP B | | stops direct, plays B | NP MEG2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "emergency, 200 granted",
                "peril, 200 granted",
                "alert, 200, press, 200 granted",
                "emergency, 200 granted, 200 ms, release, Idle, 9000 ms, press, Granted"
            })
    void theOwnEmergencyIsSpokenBothWaysFromItsFirstWord(String begun) {
        NetworkBench bench = onDualWatch().give(begun);
        bench.directLink.sent.clear();
        bench.give("speaks, 20 ms, ".repeat(20) + "release, 1000 ms");
        assertThat(bench.server.sent).filteredOn("RTP"::equals).hasSize(20);
        assertThat(bench.directLink.sent).filteredOn("RTP"::equals).hasSize(20);
        assertThat(bench.microphoneOpen).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"403", "200 granted, Revoke 4", "200 granted, lost"})
    void whatTheServerDoesLeavesTheDirectEmergencySpoken(String server) {
        NetworkBench bench = onDualWatch().give("emergency, " + server + ", 200 ms" + ", speaks, 20 ms".repeat(20));
        assertThat(bench.directLink.sent).filteredOn("RTP"::equals).hasSize(20);
        assertThat(bench.give("release").microphoneOpen).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"downgrade, 200", "re-INVITE emergency=false", "BYE, MESSAGE emergency=false"})
    void theOwnEmergencyEndsBothWays(String end) {
        NetworkBench bench = onDualWatch().after("emergency, 200 granted, 200 ms, release, Idle");
        assertThat(bench.radio.view().hasEmergency()).isTrue();
        assertThat(bench.give(end).user).contains("direct type A basic");
        assertThat(bench.radio.view().hasEmergency()).isFalse();
        assertThat(bench.give("press").radio.view().pressBy(Via.DIRECT)).isEqualTo(Talkpath.Access.NONE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "C calls directly, peril, 200 granted, 200 ms, release, Idle, 2000 ms, C upgrades directly, re-INVITE imminentperil=false",
                "C upgrades directly, 5000 ms, emergency, 200 granted, 500 ms, release, Idle, re-INVITE emergency=false"
            })
    void theServerDoesNotEndAnotherUsersDirectEmergency(String inputs) {
        NetworkBench bench = onDualWatch().give(inputs);
        assertThat(bench.radio.view().hasEmergency()).isTrue();
        assertThat(bench.parts.modes().ownUrgentCalls()).isEmpty();
    }

    @Test
    void joiningAnEmergencyGivesNoRightToEndIt() {
        NetworkBench bench = NetworkBench.switchedOn();
        bench.parts.policy().setPermissions(Set.of(Permission.EMERGENCY_CALL, Permission.EMERGENCY_UPGRADE));
        bench.after("C upgrades directly, emergency, 500 ms, release").expectRow("downgrade | | error |");
        assertThat(bench.radio.view().hasEmergency()).isTrue();
    }

    @Test
    void aUserWhoMayNotUpgradeTheDirectCallIsHeardInItAllTheSame() {
        NetworkBench bench = onDualWatch();
        bench.parts.policy().setPermissions(Set.of(Permission.ALERT));
        bench.give(DIRECT_BURST + ", alert, 200, press, 200 granted, 500 ms, speaks, 500 ms");
        assertThat(bench.server.sent).contains("RTP");
        assertThat(bench.directLink.sent).contains("RTP");
    }

    @ParameterizedTest
    @ValueSource(strings = {"broadcast", "press"})
    void aBroadcastWhoseEndWasLostDoesNotTakeATalkersHangUp(String talk) {
        assertThat(onDualWatch()
                        .give("C broadcasts directly, 10000 ms, " + talk + ", 200 granted, hang up")
                        .microphoneOpen)
                .isFalse();
    }

    @Test
    void aHeldPttDoesNotFallBackIntoABroadcast() {
        NetworkBench bench = onDualWatch().give("press, 200 granted, C broadcasts directly, C talks directly, lost");
        assertThat(bench.user).endsWith("direct denied 5");
        assertThat(bench.microphoneOpen).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"B alerts directly", SERVED + ", MESSAGE alert=true"})
    void anAlertIsNewsIfNeitherWayHasShownThatTheLastWentOn(String again) {
        NetworkBench bench = onDualWatch().after("B alerts directly, MESSAGE alert=true, lost, 60000 ms");
        assertThat(bench.give(again).user).anyMatch(told -> told.endsWith("alert B"));
    }

    @Test
    void aChangeOfTheLinkDoesNotCallAgainForAnEmergencyThatTheUserHasLeft() {
        NetworkBench bench = onDualWatch().after("emergency, 200 granted, 200 ms, release, Idle, hang up, 600000 ms");
        bench.expectRow("link up, link down, link up, 1000 ms | | | MEG2 MEGC3");
    }

    @Test
    void aStandingAlertReachesAWayThatComesOrTakesOver() {
        assertThat(onDualWatch().after("alert, 403, lost").give(SERVED).server.sent)
                .contains("MESSAGE alert=true");
        NetworkBench bench = onDualWatch().after("alert, 200, cancel alert, 403");
        bench.directLink.sent.clear();
        assertThat(bench.give("lost").directLink.sent).containsExactly("MONP");
    }

    @Test
    void hangingUpAnEmergencyShutsTheMicrophone() {
        NetworkBench bench = onDualWatch().after("emergency, 200 granted, 200 ms, hang up");
        assertThat(bench.radio.view().calls()).isEmpty();
        assertThat(bench.microphoneOpen).isFalse();
    }

    @Test
    void theOwnAlertGoesBothWaysAndIsToldOnce() {
        NetworkBench bench = onDualWatch().expect("""
            given             | sends               | user              | state
            alert, 200        | MESSAGE alert=true  | alert A           | MEA3
            cancel alert, 200 | MESSAGE alert=false | alert cancelled A |
            alert, 403        | MESSAGE alert=true  | alert A, refused 403 |
            """);
        assertThat(bench.directLink.sent).containsExactly("MONP", "MONP", "MONP");
        assertThat(bench.radio.ownAlerts()).containsExactly("fire");
    }

    @Test
    void aServerNeverHearsTheEndOfAnAlertThatItNeverHeardOf() {
        assertThat(NetworkBench.switchedOn().give("alert, cancel alert, " + SERVED).server.sent)
                .noneMatch(sent -> sent.startsWith("MESSAGE"));
    }

    @Test
    void thereIsOnePrivateCallOverBothBearers() {
        onDualWatch().expect("""
            given             | sends | user                  | state
            C calls privately |       | direct incoming C 1   |
            INVITE private    | 486   |                       |
            private           |       | error                 |
            reject            |       | direct ended          |
            INVITE private    | 200   | incoming B, started B | NP
            D calls privately |       |                       | NP
            """);
    }

    @Test
    void aPrivateEmergencyThroughTheServerIsToldDuringADirectPrivateCall() {
        onDualWatch()
                .after("C calls privately")
                .expectRow("INVITE private emergency=true | 486 | emergency ignored B |");
    }

    @Test
    void anAnswerGoesOnThroughTheServerWhenTheLinkIsLost() {
        onDualWatch()
                .after(DIRECT_BURST + ", press, 1000 ms")
                .expectRow("link down | INVITE floor | direct revoked 255, direct idle | SS mic");
    }

    @Test
    void aPinnedRadioSendsNothingDirectly() {
        NetworkBench bench = NetworkBench.pinned().give("alert, 200, emergency, 200 granted, speaks, 1000 ms");
        assertThat(bench.server.sent).contains("RTP");
        assertThat(bench.directLink.sent).isEmpty();
        assertThat(bench.directLink.listening).isEmpty();
    }

    /** A restart is put off for what the user would miss, on either bearer. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 ms                          | true
            C calls directly              | false
            INVITE, C calls directly, BYE | false
            INVITE, 600000 ms             | true
            INVITE private, 600000 ms     | false
            private                       | false
            B alerts directly             | false
            emergency, 200, release, hang up | false
            """)
    void theViewSaysWhetherTheRadioIsIdle(String inputs, boolean idle) {
        assertThat(onDualWatch().give(inputs).radio.view().isIdle()).isEqualTo(idle);
    }

    @Test
    void anotherCallsEndLeavesTheUsersOwnInView() {
        View view = onDualWatch()
                .give("press, 200 granted, INVITE medic, BYE")
                .radio
                .view();
        assertThat(view.foremost().path().with()).isEqualTo("fire");
        assertThat(view.isPttDown()).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            C stops directly                      | ignored-floor-control
            C calls directly, C stops directly    | ignored-floor-control
            INVITE, Deny 1                        | ignored-floor-control
            C broadcasts directly, C broadcasts directly | ignored-call-control
            C calls privately, C calls privately  | ignored-call-control
            speaks                                | unsent-frames
            press, speaks, 403                    | unsent-frames
            """)
    void whatIsIgnoredIsCounted(String inputs, String counter) {
        assertThat(onDualWatch().give(inputs).radio.counters()).containsEntry(counter, 1L);
    }

    @Test
    void aRadioThatIsLoggingOffDoesNotBeginToPlayTheDirectCall() {
        NetworkBench bench =
                NetworkBench.onDualWatch().after("C calls directly, INVITE emergency=true, RTP B, switch off");
        assertThat(bench.give("C talks directly").user).doesNotContain("plays direct");
    }
}
