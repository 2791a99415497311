package io.talkaround.protocol.onnetwork.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.networkbench.NetworkBench;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 10.1.2.2.1. Group fire is a chat group. */
class ChatTest {
    private static NetworkBench joining() {
        return NetworkBench.withGroups(GroupType.CHAT, GroupType.PREARRANGED, false)
                .after(NetworkBench.SERVED + ", 0 ms");
    }

    private static NetworkBench joined() {
        return joining().after("200");
    }

    @Test
    void theRadioJoinsByItselfWithoutTheFloorAndThenHearsAndTalks() {
        NetworkBench.withGroups(GroupType.CHAT, GroupType.PREARRANGED, false)
                .after(NetworkBench.SERVED)
                .expect("""
            given          | sends       | user              | state
            0 ms           | INVITE chat |                   | SS
            200            |             | started A         | NP
            Taken B, RTP B |             | taken B, plays B  | NP
            Idle           |             | stops B, released B, idle | NP
            press          | Request     |                   | PR mic
            """);
    }

    @Test
    void aPressWhileItJoinsAsksForTheFloorAfterwards() {
        joining().expectRow("press, 200 | Request | started A | PR mic");
        joining().expectRow("press, 403 | | refused 403, ended |");
    }

    @Test
    void itJoinsAgainAfterAReleaseAndAfterALossOfService() {
        joined().expect("""
            given                   | sends       | user             | state
            30000 ms, BYE, 499 ms   |             | ended            |
            501 ms, 200             | INVITE chat | started A        | NP
            30000 ms, BYE, 1000 ms  | INVITE chat | ended            | SS
            """)
                .after("200, lost, 600000 ms, " + NetworkBench.SERVED)
                .expectRow("0 ms, 200 | INVITE chat | started A | NP");
    }

    @ParameterizedTest
    @ValueSource(strings = {"403", "200, BYE"})
    void aServerThatWillNotHaveItIsAskedEverMoreRarely(String answer) {
        NetworkBench bench = joining().give(answer);
        for (int second = 0; second < 600; second++) {
            bench.waitMs(1000);
            if (bench.server.dialogs() > 0) bench.give(answer);
        }
        // Six waits reach the cap, and from then on each lasts 30 to 60 s.
        assertThat(Collections.frequency(bench.server.sent, "INVITE chat")).isBetween(6 + 8, 6 + 19);
        if (!answer.equals("403")) return;
        assertThat(bench.user).containsExactly("fault");
        assertThat(bench.lastSentence).contains("chat group fire", "403", "119");
    }

    @Test
    void aUserWhoHangsUpStaysOutUntilTheNextPressOrSelection() {
        NetworkBench bench = joined();
        bench.expectRow("hang up, 600000 ms | BYE | ended |");
        bench.expectRow("fire, 0 ms, 200 | INVITE chat | started A | NP");
        bench.expectRow("hang up, press | BYE, INVITE chat floor | ended | SS mic");
        bench.after("200 granted, release, Idle, 9000 ms").expectRow("BYE, 1000 ms | INVITE chat | ended | SS");
    }

    @Test
    void anEmergencyReachesAMemberWhoIsNotInTheSession() { // 10.1.2.2.1.6
        joined().after("hang up").expectRow("INVITE emergency=true | 200 | incoming B, started B emergency | NP MEG2");
    }

    @Test
    void emergencyAndImminentPerilAreUpgradesOfTheSession() {
        joined().expectRow("peril | re-INVITE chat floor imminentperil=true mcpttp.5 | | PR MIG4 MIGC2 mic");
        joined().after("emergency, 200 granted, release, Idle")
                .expectRow("downgrade, 200 | re-INVITE chat emergency=false alert=false mcpttp.1 | type A basic | NP");
    }

    @Test
    void aPressUnderAnAlertIsAnEmergencyCallButAJoinIsNot() {
        joined().after("link down, alert, 200")
                .expectRow(
                        "press | re-INVITE chat floor emergency=true alert=true mcpttp.8 | | PR MEG4 MEGC2 MEA3 mic");
        joined().after("alert, 200, BYE").expectRow("1000 ms | INVITE chat | | SS MEA3");
    }

    @Test
    void theUsersOwnEmergencyComesBackWithTheSession() {
        joined().after("link down, emergency, 200 granted, release, Idle emergency, BYE")
                .expectRow("1000 ms | INVITE chat emergency=true alert=false mcpttp.8 | | SS MEG2 MEGC2");
    }

    @Test
    void theServersWordOnTheKindOfGroupOutranksTheCodeplug() {
        NetworkBench.inService().after("press, 404 118, release").expectRow("1000 ms | INVITE chat | | SS");
        joining().expectRow("404 117, 600000 ms, press | INVITE floor | | SS mic");
    }

    @Test
    void aGroupThatIsTakenAwayIsLeftAndNotJoinedUntilItIsGivenBack() {
        NetworkBench bench = joined();
        bench.expectRow("NOTIFY medic, 600000 ms | BYE | deaffiliated, ended |");
        bench.expectRow("NOTIFY fire medic, 0 ms | INVITE chat | affiliated | SS");
    }

    @Test
    void aSilentSessionKeepsNoUpdateWaitingAndEndsAtSwitchOff() {
        NetworkBench bench = joined().after("Taken B");
        assertThat(bench.radio.view().isIdle()).isFalse();
        assertThat(bench.after("Idle, 3000 ms").radio.view().isIdle()).isTrue();
        bench.expectRow("switch off, 60000 ms | BYE, PUBLISH presence, PUBLISH poc-settings | ended |");
    }

    @Test
    void anEmergencyCallOfTheWrongKindIsMadeAgainAsAChatCall() {
        NetworkBench.pinned()
                .after("emergency, 404 118, release")
                .expectRow("1000 ms | INVITE chat emergency=true alert=false mcpttp.8 | | SS MEG2 MEGC2");
    }

    @Test
    void aGroupDocumentChangesTheTypeAtOnce() {
        NetworkBench bench = NetworkBench.pinned();
        McpttId fire = bench.parts.policy().profile().groups().get(0).id();
        bench.parts.policy().setType(fire, GroupType.CHAT);
        bench.expectRow("0 ms, 503 | INVITE chat | |");
        bench.parts.policy().setType(fire, GroupType.PRECONFIGURED);
        bench.expectRow("60000 ms, press | | error |");
    }

    @Test
    void aLackOfTheRadiosOwnDoesNotLengthenTheWait() {
        NetworkBench bench = NetworkBench.withGroups(GroupType.CHAT, GroupType.PREARRANGED, true);
        bench.server.lacksPorts = true;
        bench.after(NetworkBench.SERVED).expectRow("600000 ms | | fault |");
        bench.server.lacksPorts = false;
        bench.expectRow("5000 ms, 200, BYE, 1000 ms | INVITE chat, INVITE chat | started A, ended | SS");
    }
}
