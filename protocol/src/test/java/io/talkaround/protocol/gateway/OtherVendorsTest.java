package io.talkaround.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a server or a radio may do that ours do not. */
class OtherVendorsTest {
    private final Scene scene = new Scene();
    private final Scene.Station c = scene.c, d = scene.d;

    @ParameterizedTest
    @ValueSource(ints = {0, -3200})
    void timestampsThatStartOverWithEachBurstLoseNothing(int first) {
        scene.inCall().serverChanges = (packet, number) ->
                packet.put(1, (byte) 97).putShort(2, (short) (number - 5)).putInt(4, first + 320 * number);
        for (int ms : new int[] {1500, 200, 1000, 3000, 500}) {
            scene.forget().server("Taken B").serverTalks(true).waitMs(ms);
            scene.serverTalks(false).server("Idle").waitMs(500);
            assertThat(d.heard).as("a burst of %d ms", ms).isEqualTo(scene.saidAtServer());
        }
    }

    @Test
    void aTalkerWhoseTimestampsBearTheMarkByChanceIsNoEchoOfItself() {
        scene.inCall();
        Random dice = new Random(7);
        scene.loses = datagram -> {
            if ((datagram[0] & 0xC0) != 0x80 || (datagram[1] & 0x7F) < 96) return false;
            datagram[7] = (byte) ((datagram[7] & 0xC0) | 43);
            return dice.nextInt(10) == 0; // so that the talker repeats frames
        };
        c.press().waitMs(200).server("Granted").waitMs(10_000);
        assertThat(scene.serverHeard()).doesNotHaveDuplicates().hasSizeGreaterThan(450);
    }

    @Test
    void aSecondTalkerDoesNotReplaceOneWhoTalksTwiceInARow() {
        scene.inCall().server("Taken B I").serverTalks(true).waitMs(500);
        scene.serverTalks(false).server("Idle").waitMs(500).forget();
        scene.server("Taken B I").serverTalks(true).waitMs(500);
        scene.server("Taken E I talkers=BE, RTP E").waitMs(500);
        assertThat(d.heard).isEqualTo(scene.saidAtServer());
    }

    @Test
    void aServerWithoutFloorControlCarriesBothWays() {
        c.press().waitMs(500).server("200 no-floor").waitMs(500);
        c.release()
                .waitMs(500)
                .serverTalks(true)
                .waitMs(1000)
                .serverTalks(false)
                .waitMs(2020);
        assertThat(scene.serverHeard()).isEqualTo(c.said());
        assertThat(c.heard).isEqualTo(scene.saidAtServer());
        assertThat(c.told).endsWith("idle");
    }

    @Test
    void aServerThatHangsUpInMidBurstIsCalledAgainAndGetsTheRest() {
        scene.inCall();
        c.press().waitMs(200).server("Granted").waitMs(500).server("BYE").waitMs(1500);
        assertThat(scene.serverGot()).isEqualTo("Request, INVITE floor");
        c.release().waitMs(3000).server("200 granted").waitMs(2000);
        assertThat(scene.serverHeard()).isEqualTo(c.said());
        assertThat(scene.serverGot()).isEqualTo("Release");
    }

    @Test
    void aDispatcherMayTalkForLongerThanTheDirectTalkLimit() {
        scene.inCall().server("Taken B").serverTalks(true).waitMs(70_000);
        scene.serverTalks(false).server("Idle").waitMs(500);
        assertThat(d.heard).isEqualTo(scene.saidAtServer());
    }

    @Test
    void aTalkerWhoPressesAgainAfterTheServersTalkLimitIsToldOfItsRefusal() {
        scene.inCall();
        d.press()
                .waitMs(200)
                .server("Granted")
                .waitMs(1000)
                .server("Revoke 2, Idle")
                .waitMs(300);
        assertThat(d.told).contains("revoked");
        assertThat(scene.serverGot()).as("the limit is not got round").isEqualTo("Request, Release");
        d.release().waitMs(300).forget();
        d.press().waitMs(200).server("Deny 4").waitMs(300);
        assertThat(d.told).containsSubsequence("granted", "revoked");
    }

    @Test
    void aPacketIsNotKeptWaitingThroughAPause() {
        scene.server.sdp = text -> text.replace("/16000\r\n", "/16000\r\na=ptime:80\r\n");
        scene.inCall();
        c.press().waitMs(200).server("Granted");
        for (int frames = 1; frames <= 4; frames++) {
            c.pauses = false;
            scene.waitMs(20L * frames);
            c.pauses = true;
            scene.waitMs(400);
            assertThat(scene.serverHeard()).isEqualTo(c.said());
        }
    }
}
