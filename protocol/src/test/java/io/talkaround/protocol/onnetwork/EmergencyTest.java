package io.talkaround.protocol.onnetwork;

import static io.talkaround.protocol.networkbench.NetworkBench.inService;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 6.2.8.1, 12.1.1 and annex G. */
class EmergencyTest {
    @Test
    void anEmergencyIsBegunAndCancelled() {
        inService().after("INVITE").expect("""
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

    @Test
    void anImminentPerilIsBegunAndCancelled() {
        inService().after("INVITE").expect("""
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
        inService().after("INVITE, emergency").expectRow(row);
    }

    @Test
    void anUpgradeWaitsForTheRequestInProgress() {
        inService().after("INVITE, peril").expect("""
            given        | sends                                               | user             | state
            emergency    |                                                     |                  | PR MEG4 MEGC2 MIG4 MIGC2 mic
            200 implicit | re-INVITE floor emergency=true alert=false mcpttp.8 |                  | PR MEG4 MEGC2 MIG2 MIGC3 mic
            200 implicit |                                                     | type A emergency | PR MEG2 MEGC3 mic
            """);
    }

    @Test
    void aDowngradeThatWasStillWaitingOutlivesTheCall() {
        inService().after("emergency, 200 granted, refresh, downgrade").expect("""
            given   | sends                        | user         | state
            hang up | BYE, MESSAGE emergency=false | ended        | MEG3 MEGC3
            200     |                              | type A basic |
            """);
    }

    @Test
    void anotherUsersEmergencyAndAlertComeAndGoByReInvite() {
        inService().after("INVITE imminentperil=true").expect("""
            given                                 | sends | user                            | state
            re-INVITE emergency=true alert=true   | 200   | alert B, type B emergency       | NP MEG2
            re-INVITE emergency=true alert=false  | 200   |                                 | NP MEG2
            re-INVITE emergency=false alert=false | 200   | alert cancelled B, type B basic | NP
            """);
    }

    @Test
    void anEmergencyOutlastsItsCall() {
        inService().after("INVITE emergency=true, BYE").expect("""
            given                    | sends                   | user                            | state
            downgrade                | MESSAGE emergency=false |                                 | MEG3
            INVITE emergency=true    | 200                     | incoming B, started B emergency | NP MEG3
            200                      |                         | type A basic                    | NP
            re-INVITE emergency=true | 200                     | type B emergency                | NP MEG2
            """);
    }

    @Test
    void anAlertIsRaisedAndCancelled() {
        inService().expect("""
            given           | sends               | user                 | state
            alert           | MESSAGE alert=true  | alert A              | MEA2
            503, 10000 ms   | MESSAGE alert=true  | refused 503          | MEA2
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
