package io.talkaround.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.config.GroupType;
import org.junit.jupiter.api.Test;

/** A gateway whose group is a chat group, or is taken from it. */
class ServerGroupsTest {
    private final Scene scene = new Scene();
    private final Scene.Station a = scene.a, c = scene.c;

    private void joinChat() {
        a.parts.policy().setType(Scene.FIRE, GroupType.CHAT);
        assertThat(scene.waitMs(1).serverGot()).isEqualTo("INVITE chat");
    }

    @Test
    void speechCrossesBothWaysInTheStandingSession() {
        joinChat();
        scene.server("200").waitMs(1000);
        assertThat(c.told).as("a silent session starts no call inside").isEmpty();

        c.press().waitMs(400).server("Granted").waitMs(600);
        c.release().waitMs(500).server("Idle").waitMs(500);
        assertThat(scene.serverGot()).isEqualTo("Request, Release");
        assertThat(scene.serverHeard()).isNotEmpty().isEqualTo(c.said());

        scene.server("Taken B").serverTalks(true).waitMs(1000);
        assertThat(c.heard).isNotEmpty().isEqualTo(scene.saidAtServer());
    }

    @Test
    void speechThatBeginsWhileTheGatewayJoinsIsHeld() {
        joinChat();
        c.press().waitMs(600).server("200").waitMs(10).server("Granted").waitMs(600);
        c.release().waitMs(1000);
        assertThat(scene.serverGot()).isEqualTo("Request, Release");
        assertThat(scene.serverHeard()).isNotEmpty().isEqualTo(c.said());
    }

    @Test
    void anEmergencyInsideRaisesTheSessionAndComesBackWithIt() {
        joinChat();
        scene.server("200").waitMs(6000);
        c.does(client -> client.upgrade(CallType.EMERGENCY)).waitMs(400);
        assertThat(scene.serverGot()).startsWith("re-INVITE chat").contains("emergency=true");
        scene.server("200 granted");
        c.release().waitMs(1000).server("Idle emergency").forget();

        scene.server("BYE").waitMs(1000);
        assertThat(scene.serverGot()).isEqualTo("INVITE chat emergency=true alert=false mcpttp.8");
    }

    @Test
    void aGroupThatIsTakenAwayInMidBurstFreesTheCrewAndIsCarriedAgainWhenItIsBack() {
        joinChat();
        scene.server("200, Taken B").serverTalks(true).waitMs(600).forget();
        scene.server("NOTIFY remotely").serverTalks(false).waitMs(100);
        assertThat(a.told).contains("deaffiliated", "gateway off");
        assertThat(c.told).endsWith("idle");
        c.press().waitMs(500);
        c.release().waitMs(5000);
        assertThat(c.told).contains("granted").doesNotContain("revoked");
        assertThat(scene.serverGot()).isEqualTo("BYE");

        scene.forget().server("NOTIFY fire remotely").waitMs(2500);
        assertThat(scene.serverGot()).isEqualTo("INVITE chat");
        assertThat(a.told).contains("affiliated", "gateway active");
    }
}
