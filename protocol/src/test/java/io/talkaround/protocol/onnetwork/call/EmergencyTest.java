package io.talkaround.protocol.onnetwork.call;

import static io.talkaround.protocol.networkbench.NetworkBench.pinned;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.networkbench.ServerNotation;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 6.2.8.1, 12.1.1 and annex G. The radio is pinned, so that the network bearer alone answers. */
class EmergencyTest {
    @Test
    void anEmergencyIsBegunAndCancelled() {
        pinned().after("INVITE").expect("""
            given         | sends                                               | user             | state
            emergency     | re-INVITE floor emergency=true alert=false mcpttp.8 |                  | PR MEG4 MEGC2 mic
            re-INVITE     | 200                                                 |                  | PR MEG4 MEGC2 mic
            200 implicit  |                                                     | type A emergency | PR MEG2 MEGC3 mic
            Granted ack   | Ack 1                                               | granted          | HP MEG2 MEGC3 mic
            release, Idle | Release 1400                                        | idle             | NP MEG2 MEGC3
            downgrade     | re-INVITE emergency=false alert=false mcpttp.1      |                  | NP MEG3 MEGC3
            403           |                                                     | refused 403      | NP MEG2 MEGC3
            downgrade, 200 | re-INVITE emergency=false alert=false mcpttp.1     | type A basic     | NP
            """);
    }

    @ParameterizedTest
    @ValueSource(strings = {"INVITE, alert, emergency", "alert, press"})
    void anEmergencyCallWithAnAlertSaysWhereTheUserIs(String inputs) {
        NetworkBench bench = pinned();
        bench.location = new Position(45, -90).toUserLocation(Instant.EPOCH);
        bench.give(inputs);
        assertThat(bench.server.sent).last().asString().contains("INVITE floor emergency=true alert=true");
        // TS 23.032 6.1: 3/4 of 2^24, and half of 2^23
        assertThat(ServerNotation.bodies(bench.server.lastRequest))
                .contains("<threebytes>12582912<", "<threebytes>4194304<");
    }

    @Test
    void aRefreshAndABroadcastHaveThePriorityOfTheGroup() {
        assertThat(pinned().after("INVITE emergency=true").give("refresh, broadcast").server.sent)
                .containsExactly("re-INVITE mcpttp.8", "INVITE floor broadcast=true mcpttp.8");
    }

    @Test
    void anImminentPerilIsBegunAndCancelled() {
        pinned().after("INVITE").expect("""
            given         | sends                                       | user                  | state
            peril         | re-INVITE floor imminentperil=true mcpttp.5 |                       | PR MIG4 MIGC2 mic
            Granted       |                                             | granted               | HP MIG4 MIGC2 mic
            200 implicit  |                                             | type A imminent_peril | HP MIG2 MIGC3 mic
            release, Idle | Release 0c00                                | idle                  | NP MIG2 MIGC3
            downgrade     | re-INVITE imminentperil=false mcpttp.1      |                       | NP MIG3 MIGC3
            200           |                                             | type A basic          | NP
            """);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "403                        |                            | refused 403      | NP",
                "Taken B                    |                            | taken B          | PR MEG4 MEGC2 mic",
                "200                        | Request 1400               | type A emergency | PR MEG2 MEGC3 mic",
                "release, 200 granted       | Release 1400, Release 1400 | type A emergency | PL MEG2 MEGC3",
                "release, Idle, 200 granted | Release 1400, Release 1400 | idle, type A emergency | PL MEG2 MEGC3",
                "downgrade, 403, 200        | re-INVITE emergency=false alert=false mcpttp.1 | refused 403 | NP",
                "BYE, press                 | INVITE floor emergency=true alert=false mcpttp.8 | ended | SS MEG2 MEGC2 mic"
            })
    void whatBecomesOfAnUpgrade(String row) {
        pinned().after("INVITE, emergency").expectRow(row);
    }

    @Test
    void anUpgradeWaitsForTheRequestInProgress() {
        pinned().after("INVITE, peril").expect("""
            given        | sends                                               | user             | state
            emergency    |                                                     |                  | PR MEG4 MEGC2 MIG4 MIGC2 mic
            200 implicit | re-INVITE floor emergency=true alert=false mcpttp.8 |                  | PR MEG4 MEGC2 MIG2 MIGC3 mic
            200 implicit |                                                     | type A emergency | PR MEG2 MEGC3 mic
            """);
    }

    @Test
    void aDowngradeThatWasStillWaitingOutlivesTheCall() {
        pinned().after("emergency, 200 granted, refresh, downgrade").expect("""
            given   | sends                        | user         | state
            hang up | BYE, MESSAGE emergency=false | ended        | MEG3 MEGC3
            200     |                              | type A basic |
            """);
    }

    @Test
    void anotherUsersEmergencyAndAlertComeAndGoByReInvite() {
        pinned().after("INVITE imminentperil=true").expect("""
            given                                 | sends | user                            | state
            re-INVITE emergency=true alert=true   | 200   | alert B, type B emergency       | NP MEG2
            re-INVITE emergency=true alert=false  | 200   |                                 | NP MEG2
            re-INVITE emergency=false alert=false | 200   | alert cancelled B, type B basic | NP
            """);
    }

    @Test
    void anEmergencyOutlastsItsCall() {
        pinned().after("INVITE emergency=true, BYE").expect("""
            given                    | sends                   | user                            | state
            downgrade                | MESSAGE emergency=false |                                 | MEG3
            INVITE emergency=true    | 200                     | incoming B, started B emergency | NP MEG3
            200                      |                         | type A basic                    | NP
            re-INVITE emergency=true | 200                     | type B emergency                | NP MEG2
            """);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "MESSAGE emergency=true, MESSAGE emergency=true  | 200, 200 | type B emergency | MEG2",
                "MESSAGE emergency=true, MESSAGE emergency=false | 200, 200 | type B emergency, type B basic |",
                "INVITE emergency=true bad-sdp                   | 488      | emergency ignored B | MEG2",
                "press, INVITE emergency=true         | INVITE floor, 486   | emergency ignored B | SS MEG2 mic",
                "private, INVITE private emergency=true | INVITE floor, 486 | emergency ignored B | SS mic",
                "INVITE manual, MESSAGE emergency=true           | 183, 200 | incoming B 1, type B emergency | SS MEG2",
                "MESSAGE police alert=true, MESSAGE police alert=false | 200, 200 | alert B, alert cancelled B |",
                "MESSAGE nameless alert=true                     | 200      | alert S |",
                "MESSAGE by-A alert=true, MESSAGE by-A alert=false | 200, 200 | alert A 4, alert cancelled A 4 |",
                "alert, 200, MESSAGE by-A alert=true | MESSAGE alert=true, 200 | alert A | MEA3"
            })
    void anEmergencyIsShownHoweverItComes(String row) {
        pinned().expectRow(row);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "re-INVITE emergency=true alert=true bad-sdp | 488 | alert B, type B emergency | NP MEG2",
                "INFO emergency=true alert=true              |     | alert B, type B emergency | NP MEG2",
                "Idle emergency, 1000 ms                     |     | idle, type emergency      | NP MEG2",
                "Idle emergency, Idle, 9000 ms               |     | idle, idle                | NP",
                "Idle emergency, 1000 ms, Idle, 1000 ms      |     | idle, type emergency, idle, type basic | NP",
                "Idle emergency, re-INVITE emergency=true, 1000 ms, Idle, 9000 ms | 200 | idle, type B emergency, idle | NP MEG2",
                "INFO emergency=true, INFO emergency=false, Idle emergency, 9000 ms | | type B emergency, type B basic, idle | NP"
            })
    void alsoInACall(String row) {
        pinned().after("INVITE").expectRow(row);
    }

    @Test
    void aServerThatHasForgottenTheUsersEmergencyIsToldAgain() {
        pinned().after("emergency, 200 granted, release, BYE")
                .expectRow(
                        "INVITE | 200, re-INVITE emergency=true alert=false mcpttp.8 | incoming B, started B emergency | NP MEG2 MEGC2");
    }

    @Test
    void anAlertThatOnlyAProxyRefusesStands() {
        NetworkBench bench = pinned().after("alert");
        bench.expectRow(
                "403 bare, 1000 ms, 200, 200, 9000 ms | PUBLISH poc-settings, PUBLISH presence, MESSAGE alert=true | refused 403 | MEA2");
    }

    @Test
    void anAlertIsRepeatedIfTheEndOfTheLastMayHaveOvertakenIt() {
        pinned().after("alert, 200, cancel alert, alert").expectRow("200 | MESSAGE alert=true | | MEA2");
    }

    @Test
    void anAlertIsRaisedAndCancelled() {
        pinned().expect("""
            given           | sends               | user                 | state
            alert           | MESSAGE alert=true  | alert A              | MEA2
            503 100, 10000 ms | MESSAGE alert=true | refused 503          | MEA2
            200             |                     |                      | MEA3
            MESSAGE receipt | 200                 | alert acknowledged S | MEA3
            press, 403      | INVITE floor emergency=true alert=true mcpttp.8 | refused 403, ended | MEA3
            cancel alert    | MESSAGE alert=false | alert cancelled A    | MEA4
            403             |                     | refused 403, alert A | MEA3
            cancel alert, 200 | MESSAGE alert=false | alert cancelled A  |
            alert, 403      | MESSAGE alert=true  | alert A, refused 403, alert cancelled A |
            """);
    }
}
