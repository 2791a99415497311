package io.talkaround.protocol.onnetwork.call;

import static io.talkaround.protocol.networkbench.NetworkBench.inService;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.networkbench.ServerNotation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 10.1.1.2 and 11.1.1.2. */
class CallTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "200 granted                   | RTP          | started A, granted | HP mic",
                "200 implicit                  |              | started A          | PR mic",
                "200 implicit, 1000 ms         | Request      | started A          | PR mic",
                "200                           | Request      | started A          | PR mic",
                "release, 200 granted          | RTP, Release | started A, granted | PL",
                "medic, press, 200 granted     | INVITE floor, Release | started A | PL SS mic",
                "medic, press, 200             | INVITE floor | started A          | NP SS mic",
                "hang up                       | CANCEL       | ended              |",
                "403                           |              | refused 403, ended |",
                "200 bad-sdp                   | BYE          | fault, ended       |",
                "60000 ms                      | CANCEL       | ended              |",
                "INVITE                        | 486          |                    | SS mic",
                "re-INVITE                     | 488          |                    | SS mic"
            })
    void whatBecomesOfAnOwnInvite(String row) {
        NetworkBench bench = inService();
        bench.expectRow("press, speaks | INVITE floor | | SS mic");
        bench.expectRow(row);
    }

    @Test
    void aRefusalReachesTheUserWithItsReason() {
        assertThat(inService().give("press, 403").lastSentence).contains("the call", "403", "119 not allowed");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "INVITE                        | 200      | incoming B, started B           | NP",
                "INVITE private                | 200      | incoming B, started B           | NP",
                "INVITE emergency=true         | 200      | incoming B, started B emergency | NP MEG2",
                "INVITE imminentperil=true     | 200      | incoming B, started B imminent_peril | NP MIG2",
                "INVITE manual, accept         | 183, 200 | incoming B 1, started B         | NP",
                "INVITE private manual, reject | 180, 480 | incoming B 1, ended             |",
                "INVITE manual, 30000 ms       | 183, 480 | incoming B 1, ended             |",
                "INVITE manual, BYE            | 183      | incoming B 1, ended             |",
                "INVITE broadcast=true, press  | 200      | incoming B, started B, denied 5 | NP",
                "INVITE police                 | 403      |                                 |",
                "INVITE bad-xml                | 400      |                                 |",
                "INVITE bad-sdp                | 488      |                                 |"
            })
    void invitations(String row) {
        inService().expectRow(row);
    }

    @Test
    void badInputNeverEndsACall() {
        inService().after("press, 200 granted").expect("""
            given                | sends          | user | state
            re-INVITE bad-xml    | 400            |      | HP mic
            re-INVITE bad-sdp    | 488            |      | HP mic
            INVITE bad-sdp       | 488            |      | HP mic
            MESSAGE bad-xml      | 400            |      | HP mic
            refresh, 200 bad-sdp | re-INVITE      |      | HP mic
            speaks               | RTP            |      | HP mic
            """);
    }

    @Test
    void aLaterOfferMayTakeFloorControlAwayOrAddIt() {
        inService().after("INVITE, press").expect("""
            given              | sends        | user    | state
            re-INVITE no-floor | 200          | granted | HP mic
            re-INVITE, speaks  | Request, 200 |         | PR mic
            """);
    }

    @Test
    void aBroadcastEndsWithItsBurst() {
        inService().expect("""
            given       | sends                       | user               | state
            broadcast   | INVITE floor broadcast=true |                    | SS mic
            200 granted |                             | started A, granted | HP mic
            release     | Release 4400                |                    | PL
            Idle broadcast | BYE                      | idle broadcast, ended |
            """);
    }

    /** TS 24.380 6.2.4.6.4 step 5. */
    @Test
    void aBroadcastThatTheServerMakesANormalCallGoesOn() {
        inService().after("broadcast, 200 granted, release").expect("""
                given     | sends                            | user  | state
                Idle      |                                  | idle  | NP
                press     | Request                          |       | PR mic
                broadcast | BYE, INVITE floor broadcast=true | ended | SS mic
                """);
        inService().after("INVITE broadcast=true, Idle").expectRow("press | Request | | PR mic");
    }

    @Test
    void aPrivateCallRingsAndMayBecomeAnEmergency() {
        NetworkBench bench = inService().give("private");
        assertThat(ServerNotation.bodies(bench.server.lastRequest))
                .contains("<session-type>private<", "<entry uri=\"sip:b@x.org\"");
        bench.expect("""
            given          | sends        | user               | state
            speaks, 180    | INVITE floor | ringing            | SS
            200 granted    |              | started A, granted | HP mic
            emergency, 200 | re-INVITE floor emergency=true alert=false mcpttp.8 | type A emergency | HP MEPP2 MEPC3 mic
            hang up        | BYE          | ended              |
            """);
    }

    @Test
    void withoutFloorControlTheTalkLimitStillShutsTheMicrophone() {
        inService().after("INVITE private no-floor").expect("""
            given          | sends | user                | state
            press          |       | granted             | HP mic
            speaks, RTP B  | RTP   | plays B             | HP mic
            27000 ms       |       | stops B, talk limit warning | HP mic
            3000 ms        |       | revoked 2           | NP
            press, release |       | granted             | NP
            """);
    }
}
