package io.talkaround.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import org.junit.jupiter.api.Test;

/** A user in an emergency talks both ways without help, and the gateway must neither double nor lose their words. */
class HeardOnceTest {
    // The frames that set the call up are numbered like those to come, and must not pass for their originals.
    private final Scene scene = new Scene().inCall().waitMs(3000);
    private final Scene.Station a = scene.a, c = scene.c, d = scene.d;

    @Test
    void aTalkerIsKnownByTheFramesWhenTheFloorTakenIsLost() {
        scene.serversVoice = "C";
        c.press().waitMs(300).server("Position 1").serverTalks(true).waitMs(1000);
        c.release().waitMs(280).serverTalks(false).server("Idle").waitMs(1000);
        assertThat(c.told).doesNotContain("revoked");
        assertThat(d.heard).isEqualTo(c.said());
        assertThat(a.heard).isEqualTo(c.said());
    }

    @Test
    void anotherUserWithTheSameRecordingIsCarriedOnceTheyAreNamed() {
        c.press().waitMs(200).server("Granted").waitMs(1300);
        c.release().waitMs(200).server("Idle").forget().serversVoice = "C";
        scene.serverTalks(true).waitMs(40).server("Taken B").waitMs(1400);
        assertThat(d.heard).contains("C20", "C60");
    }

    @Test
    void theRestIsCarriedForATalkerWhoLosesTheServersFloor() {
        scene.serversVoice = "C";
        c.press().waitMs(130).server("Taken C").serverTalks(true).waitMs(500);
        scene.serverTalks(false).server("Idle").waitMs(100).server("Granted").waitMs(500);
        c.release().waitMs(300);
        assertThat(scene.serverHeard()).hasSizeGreaterThan(25).doesNotContain("C20");
        assertThat(c.said()).endsWith(scene.serverHeard().toArray(String[]::new));
    }

    @Test
    void theGatewaysOwnWordsDoNotComeInAgainWhenTheServerIsLate() {
        Scene idle = new Scene();
        idle.a.does(client -> client.upgrade(CallType.EMERGENCY)).waitMs(600);
        idle.a.release().waitMs(600).server("200 granted").waitMs(2000);
        assertThat(idle.serverHeard()).isEqualTo(idle.a.said());
        assertThat(idle.c.heard).isEqualTo(idle.a.said());
    }

    @Test
    void aLongPauseBetweenBurstsThatHaveWaitedIsCutShort() {
        c.does(client -> client.upgrade(CallType.EMERGENCY))
                .waitMs(200)
                .server("200")
                .waitMs(100);
        scene.server("Taken B").serverTalks(true).waitMs(500).serverTalks(false).server("Idle");
        scene.waitMs(8000).server("Taken B").serverTalks(true).waitMs(500);
        scene.serverTalks(false).server("Idle");
        c.release().waitMs(2500);
        assertThat(d.heard).filteredOn(name -> name.startsWith("B")).isEqualTo(scene.saidAtServer());
    }

    @Test
    void speechThatHasWaitedForOverHalfAMinuteIsDropped() {
        c.does(client -> client.upgrade(CallType.EMERGENCY))
                .waitMs(200)
                .server("200, Position 1")
                .waitMs(800);
        c.release().waitMs(20_000);
        d.press().waitMs(1000).server("Position 1");
        d.release().waitMs(20_000).server("Granted").waitMs(2000);
        assertThat(scene.serverHeard()).isEqualTo(d.said());
    }

    @Test
    void theGatewayStopsWhenItsTalkerComesIntoRange() {
        c.inRange = false;
        scene.serversVoice = "C";
        c.press().waitMs(300).server("Taken C").serverTalks(true).waitMs(500);
        c.inRange = true;
        scene.waitMs(1000);
        assertThat(d.told).contains("talker released A");
    }

    @Test
    void aRequestThatIsTakenBackIsNotMadeAgainWhileTheTalkerGoesOn() {
        c.inRange = false;
        scene.serversVoice = "C";
        c.press().waitMs(300).server("Taken C").serverTalks(true).waitMs(50);
        scene.loses = datagram -> datagram[1] == (byte) 204; // so C's answer does not come
        c.inRange = true;
        scene.waitMs(40);
        a.floorControl.clear();
        scene.waitMs(1000);

        assertThat(a.floorControl).noneMatch(datagram -> datagram[1] == (byte) 204);
    }

    @Test
    void theLastFramesOfATalkerWhoseDirectBurstEndsFirstAreNotCarried() {
        c.press().waitMs(130).server("Taken C").serverTalks(true).waitMs(500);
        c.release().waitMs(140);
        scene.waitMs(60).serverTalks(false).server("Idle").waitMs(1000);

        assertThat(d.heard).isEqualTo(c.said());
    }

    @Test
    void aGatewayThatStepsDownSaysSoSeveralTimesAtOnce() {
        a.floorControl.clear();
        scene.server("lost").waitMs(350);
        assertThat(a.floorControl).hasSize(4);
    }

    @Test
    void aGatewayWhoseServerReturnsAsksForRivalsFirst() {
        scene.server("lost").waitMs(1000).forget().server("registered, 200, 200, 200, NOTIFY fire");
        assertThat(a.told).doesNotContain("gateway active");
        scene.waitMs(400);
        assertThat(a.told).contains("gateway active");
    }
}
