package io.talkaround.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.floorbench.FloorNotation;
import io.talkaround.protocol.networkbench.ServerNotation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmergenciesTest {
    private static final String UPGRADE = "re-INVITE emergency=true alert=false mcpttp.8";

    private final Scene scene = new Scene().inCall();
    private final Scene.Station a = scene.a, c = scene.c, d = scene.d;

    private Scene emergencyAt(Scene.Station radio) {
        return radio.does(client -> client.upgrade(CallType.EMERGENCY));
    }

    private String lastRequest() {
        return ServerNotation.bodies(scene.server.lastRequest);
    }

    @Test
    void anEmergencyFromInsidePreEmptsTheDispatcherAndEndsOnBothSides() {
        scene.server("Taken B").serverTalks(true).waitMs(500);
        emergencyAt(c).waitMs(100);
        assertThat(scene.serverGot()).isEqualTo(UPGRADE);
        assertThat(scene.server("200").serverGot()).isEqualTo("Request 1400");
        scene.serverTalks(false).server("Granted emergency").waitMs(500);
        c.release().waitMs(100).server("Idle emergency").waitMs(1000);
        assertThat(scene.serverHeard()).isEqualTo(c.said());
        assertThat(scene.serverGot()).isEqualTo("Release 1400");
        assertThat(d.heard).last().asString().startsWith("C");

        c.does(Client::downgrade).waitMs(10);
        assertThat(scene.serverGot()).isEqualTo("re-INVITE emergency=false alert=false mcpttp.1");
        scene.server("200").waitMs(20_000);
        assertThat(d.told)
                .filteredOn(news -> news.startsWith("call type"))
                .containsExactly("call type C EMERGENCY", "call type C BASIC");
    }

    @Test
    void anEmergencyAtTheServerPreEmptsAnInsideTalker() {
        d.press().waitMs(200).server("Granted").waitMs(200);
        scene.server("re-INVITE emergency=true, Revoke 4 emergency, Taken B emergency")
                .serverTalks(true)
                .waitMs(1000);
        assertThat(d.told).containsSubsequence("revoked", "call type A EMERGENCY");
        assertThat(d.heard).isEqualTo(scene.saidAtServer());
        scene.serverTalks(false)
                .server("Idle emergency, re-INVITE emergency=false")
                .waitMs(10);
        assertThat(d.told).endsWith("call type A BASIC");
    }

    @Test
    void inAnEmergencyCallBothTalkersAreHeardWholeAndLate() {
        emergencyAt(c)
                .waitMs(100)
                .server("200, Position 1 emergency, Taken B emergency")
                .serverTalks(true)
                .waitMs(2000);
        c.release().waitMs(500).serverTalks(false).server("Granted emergency").waitMs(3000);
        assertThat(c.told).doesNotContain("revoked");
        assertThat(scene.serverHeard()).isEqualTo(c.said());
        assertThat(c.heard).isEqualTo(scene.saidAtServer());
    }

    @Test
    void onlyTheUserInTheEmergencyInterruptsTheDispatchersAnswer() {
        emergencyAt(c).waitMs(100).server("200, Granted emergency");
        c.release().waitMs(100).server("Taken B emergency").serverTalks(true).waitMs(500);
        d.press().waitMs(100);
        assertThat(d.told).endsWith("queued");
        c.press().waitMs(100);
        assertThat(c.told).endsWith("granted");
    }

    @Test
    void aRefusedUpgradeEndsNothingInsideAndIsTriedAgain() {
        emergencyAt(c).waitMs(10).server("403");
        c.release().waitMs(9000).serverGot();
        assertThat(c.told).doesNotContain("call type A BASIC");
        assertThat(scene.waitMs(3000).serverGot()).contains(UPGRADE);
    }

    @Test
    void anEndThatOvertakesTheServersAnswerIsPassedOnAfterIt() {
        emergencyAt(c);
        c.release().waitMs(100);
        c.does(Client::downgrade).waitMs(100).serverGot();
        assertThat(scene.server("200").serverGot()).contains("re-INVITE emergency=false");
    }

    @Test
    void anEmergencyThatRunsOutInsideStandsWhileTheServersDoes() {
        scene.server("re-INVITE emergency=true").waitMs(260_000);
        assertThat(scene.serverGot()).doesNotContain("emergency=false");
        assertThat(c.client.view().hasEmergency()).isTrue();
    }

    @Test
    void anUpgradeWhoseAnnouncementIsLostCrossesWithinHalfASecond() {
        scene.loses = datagram -> (datagram[0] & 0xC0) != 0x80;
        emergencyAt(c).waitMs(50).server("Granted").loses = datagram -> false;
        assertThat(scene.waitMs(450).serverGot()).contains("emergency=true");
    }

    @Test
    void aCarriedEmergencyIsNotTheGatewayUsersOwn() {
        emergencyAt(c).waitMs(100).server("200, Granted emergency").waitMs(200);
        a.press().waitMs(200);
        assertThat(a.told).endsWith("queued");
        assertThat(scene.serverHeard()).allMatch(name -> name.startsWith("C"));
    }

    @Test
    void anInsideAlertGoesOutOnceWithItsPositionAndAgainWhenThatMoves() {
        c.place = new Position(48, 11);
        c.does(client -> client.raiseAlert("fire")).waitMs(800);
        assertThat(scene.serverGot()).isEqualTo("MESSAGE alert=true");
        // TS 23.032 6.1: 48 degrees north is 48 x 2^23 / 90.
        assertThat(lastRequest()).contains("originated-by", "sip:c@x.org", ">4473924<");
        assertThat(scene.server("200").waitMs(60_000).serverGot()).isEmpty();

        c.place = new Position(48.001, 11);
        assertThat(scene.waitMs(6000).serverGot()).isEqualTo("MESSAGE alert=true");
        assertThat(lastRequest()).contains(">4474017<");
    }

    @Test
    void theGatewaysAlertEndsWithTheLastOneInside() {
        c.does(client -> client.raiseAlert("fire"));
        d.does(client -> client.raiseAlert("fire"))
                .waitMs(800)
                .server("200, 200")
                .serverGot();
        c.does(Client::cancelAlert).waitMs(300).server("200");
        assertThat(lastRequest()).contains("sip:d@x.org");
        assertThat(scene.server("200").serverGot()).isEqualTo("MESSAGE alert=false, MESSAGE alert=true");

        d.does(Client::cancelAlert).waitMs(300).server("200");
        assertThat(lastRequest()).doesNotContain("originated-by");
        assertThat(scene.serverGot()).isEqualTo("MESSAGE alert=false, MESSAGE alert=false");
    }

    @Test
    void anAlertThatFallsSilentStandsAtTheServerAndOutlastsAnOutage() {
        c.does(client -> client.raiseAlert("fire")).waitMs(800).server("200").serverGot();
        c.inRange = false;
        assertThat(scene.waitMs(60_000).serverGot()).isEmpty();
        assertThat(scene.server("lost, registered, 200, 200, 200, NOTIFY fire").serverGot())
                .endsWith("MESSAGE alert=true");
    }

    @Test
    void theEndOfAnEmergencyCallLeavesTheAlertsStanding() {
        d.does(client -> client.raiseAlert("fire")).waitMs(800).server("200");
        emergencyAt(c).waitMs(10).server("200, Granted emergency");
        c.release().waitMs(100).server("Idle emergency").serverGot();
        assertThat(c.does(Client::downgrade).serverGot()).isEqualTo("re-INVITE emergency=false mcpttp.1");
    }

    @Test
    void anAlertThatTheDispatcherCancelsComesBackAfterAMinuteIfItGoesOn() {
        c.does(client -> client.raiseAlert("fire"))
                .waitMs(800)
                .server("200, MESSAGE alert=false of-A")
                .serverGot();
        assertThat(scene.waitMs(59_000).serverGot()).isEmpty();
        assertThat(scene.waitMs(2000).serverGot()).isEqualTo("MESSAGE alert=true");
    }

    @Test
    void theServersAlertIsRepeatedInsideUntilItEndsAndNeverGoesBack() {
        scene.server("MESSAGE alert=true").waitMs(100_000);
        assertThat(c.told).containsExactly("alert B");
        scene.server("MESSAGE alert=false").waitMs(300);
        assertThat(c.told).containsExactly("alert B", "alert cancelled B");
        assertThat(scene.waitMs(100_000).serverGot()).isEqualTo("200, 200");
    }

    @Test
    void theAlertOfTheGatewaysUserMakesNoEmergencyOfOtherUsersCalls() {
        Scene two = new Scene(0, Timing.DEFAULTS, true);
        two.a.does(client -> client.raiseAlert("medic")).server("200").forget();
        assertThat(two.c.press().waitMs(500).serverGot()).isEqualTo("INVITE floor");
        two.server("200 granted").c.release().waitMs(500).server("Idle");
        two.server("INVITE medic, Taken B").serverTalks(true).waitMs(1000);
        assertThat(two.c.heard).isEqualTo(two.saidAtServer());
        assertThat(two.serverGot()).doesNotContain("emergency");
    }

    @ParameterizedTest
    @ValueSource(strings = {"emergency", "imminentperil"})
    void anUrgentCallThatTheDispatcherStartsIsNotTheGatewayUsersOwnAndEnds(String type) {
        Scene fresh = new Scene();
        fresh.server("INVITE " + type + "=true, Taken B").serverTalks(true).waitMs(1000);
        assertThat(fresh.c.heard).isEqualTo(fresh.saidAtServer());
        Group fire = fresh.a.parts.policy().profile().groups().get(0);
        assertThat(fresh.c.direct.group(fire).type()).isNotEqualTo(CallType.BASIC);
        assertThat(fresh.a.direct.group(fire).ownType()).isEqualTo(CallType.BASIC);
        fresh.serverTalks(false).server("Idle, re-INVITE " + type + "=false").waitMs(1000);
        assertThat(fresh.c.direct.group(fire).type()).isEqualTo(CallType.BASIC);
    }

    @Test
    void anAlertThatTheServerEndsAndRaisesAgainComesInAtOnce() {
        scene.server("MESSAGE alert=true, MESSAGE alert=false, MESSAGE alert=true")
                .waitMs(1000);
        assertThat(c.told).containsExactly("alert B");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anotherGatewaysAlertComesInOnlyIfItWasRaisedOutOfRange(boolean inRange) {
        c.direct.sendReport(
                c.parts.policy().profile().groups().get(0),
                new Beacon(Scene.FIRE).write(7, FloorNotation.id("B"), Beacon.Standing.STANDBY));
        a.told.clear();
        scene.waitMs(inRange ? 100 : 70_000).server("MESSAGE alert=true").waitMs(10_000);
        assertThat(d.told.contains("alert B")).isEqualTo(!inRange);
    }

    @Test
    void anAlertIsNotLostBehindAFloodOfForgedOnes() {
        Talkgroup forger = d.direct.group(d.parts.policy().profile().groups().get(0));
        for (int n = 0; n < 600; n++) {
            McpttId user = McpttId.of("sip:forged" + n + "@x.org");
            forger.carryAlert(new UserInEmergency(user, "fire", "", null));
            forger.endAlertOf(user);
            scene.waitMs(5);
        }
        c.does(client -> client.raiseAlert("fire")).waitMs(2000).serverGot();
        for (int n = 0; n < 600; n++) scene.server("200");
        assertThat(scene.serverGot()).containsOnlyOnce("alert=true").endsWith("alert=true");
        assertThat(lastRequest()).contains("sip:c@x.org");
    }

    @Test
    void theCallAfterAHangUpNamesTheEmergencyThatStands() {
        emergencyAt(c).waitMs(100).server("200, Granted emergency");
        c.release().waitMs(100).server("Idle emergency, BYE").waitMs(1000).serverGot();
        assertThat(c.press().waitMs(200).serverGot()).startsWith("INVITE floor emergency=true");
    }
}
