package io.talkaround.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.media.speech.Copies;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OneFloorTest {
    private final Scene scene = new Scene();
    private final Scene.Station a = scene.a, c = scene.c, d = scene.d;

    @Test
    void speechFromInsideWaitsForTheServersCallAndLosesNothing() {
        c.press().waitMs(1200);
        assertThat(scene.serverGot()).isEqualTo("INVITE floor");
        assertThat(scene.serverHeard()).isEmpty();

        scene.server("200 granted");
        assertThat(scene.serverHeard()).as("400 ms at once").hasSizeBetween(20, 23);
        c.release().waitMs(300);
        assertThat(scene.serverGot()).as("the floor is kept for what is held").isEmpty();
        scene.waitMs(700);
        assertThat(scene.serverHeard()).isEqualTo(c.said());
        assertThat(scene.serverGot()).isEqualTo("Release");
        assertThat(a.heard).isEqualTo(c.said());
        assertThat(a.told).doesNotContain("granted");
    }

    @Test
    void theDispatcherStartsADirectCallAndIsHeardWhole() {
        scene.server("INVITE, Taken B").serverTalks(true).waitMs(1000);
        assertThat(c.heard).as("nothing runs late").isEqualTo(scene.saidAtServer());
        scene.serverTalks(false).server("Idle").waitMs(20);
        assertThat(c.told).containsSubsequence("call started A", "taken A").endsWith("idle");
    }

    @Test
    void aLostFrameLeavesItsGapInTheTimestamps() {
        scene.inCall().serverLoses = number -> number == 20;
        d.timestamps.clear();
        scene.server("Taken B").serverTalks(true).waitMs(600);
        assertThat(d.timestamps.get(20) - d.timestamps.get(19)).isEqualTo(2 * 320);
        assertThat(d.timestamps.get(21) - d.timestamps.get(20)).isEqualTo(320);
    }

    @Test
    void framesThatTheTalkerRepeatsReachTheServerOnceAndInOrder() {
        scene.inCall();
        Random dice = new Random(7);
        scene.loses = datagram -> (datagram[1] & 0x7F) >= 96 && dice.nextInt(10) == 0;
        c.press().waitMs(200).server("Granted").waitMs(6000);
        scene.server.speech.clear();
        scene.waitMs(10_000);
        List<Integer> numbers = scene.serverHeard().stream()
                .map(name -> Integer.valueOf(name.substring(1)))
                .toList();
        assertThat(numbers).isSorted().doesNotHaveDuplicates().hasSizeGreaterThan(490);
    }

    @Test
    void theCrewIsQueuedWhileTheDispatcherTalksAndGetsItsTurn() {
        scene.inCall().server("Taken B").serverTalks(true).waitMs(500);
        d.press().waitMs(500);
        assertThat(d.told).endsWith("queued");
        assertThat(scene.serverGot()).isEmpty();
        scene.serverTalks(false).server("Idle").waitMs(100);
        assertThat(d.told).endsWith("granted");
        assertThat(scene.serverGot()).isEqualTo("Request");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Taken B",
                "Taken B, Deny 1",
                "Granted, Revoke 4, Taken B",
                "Position 1, Taken B",
                "Granted, Taken B G"
            })
    void aTalkerWhoLosesAtTheServerIsStoppedAndHearsTheWinner(String answer) {
        scene.inCall();
        d.press().waitMs(200).server(answer).serverTalks(true).waitMs(40);
        assertThat(d.told).containsSubsequence("granted", "revoked", "taken A");
        scene.waitMs(1000).serverTalks(false).server("Idle").waitMs(3000);
        assertThat(d.heard).isEqualTo(scene.saidAtServer());
        assertThat(d.told).noneMatch(news -> news.startsWith("call type"));
        assertThat(scene.serverGot())
                .as("what was refused does not follow later")
                .containsOnlyOnce("Request");
    }

    @Test
    void aServerThatAlwaysRefusesStopsOneTalkerAndThenLeavesTheCrewAlone() {
        scene.inCall();
        d.press().waitMs(200).server("Deny 5").waitMs(250);
        assertThat(d.told).containsSubsequence("granted", "revoked");
        d.release().waitMs(1000).forget();
        d.press()
                .waitMs(200)
                .server("Deny 5")
                .waitMs(1100)
                .server("Deny 5")
                .waitMs(1100)
                .server("Deny 5")
                .waitMs(5000);
        assertThat(d.told).containsExactly("granted");
        assertThat(scene.serverGot()).isEqualTo("Request, Request, Request");
    }

    @Test
    void nobodyIsStoppedBecauseTheGroupIsEmptyAtTheServer() {
        d.press()
                .waitMs(200)
                .server("480")
                .waitMs(1100)
                .server("200 implicit, Deny 3")
                .waitMs(3000);
        assertThat(d.told).contains("granted").doesNotContain("revoked");
    }

    @Test
    void aShortMessageThatCouldNotBeStoppedFollowsLate() {
        scene.inCall();
        d.press().waitMs(600);
        d.release().waitMs(200).server("Position 1, Taken B").serverTalks(true).waitMs(1000);
        scene.serverTalks(false).server("Granted").waitMs(1000);
        assertThat(scene.serverHeard()).isEqualTo(d.said());
        assertThat(d.heard).isEqualTo(scene.saidAtServer());
    }

    @Test
    void aPriorityIsPutToTheServerOnceInABurst() {
        Scene ranked = new Scene(9, Timing.DEFAULTS);
        ranked.server.sdp = text -> text.replace("mc_queueing", "mc_queueing;mc_priority=9");
        ranked.inCall().server("Taken B").serverTalks(true).waitMs(500);
        ranked.c.press().waitMs(60);
        assertThat(ranked.c.told).endsWith("granted");
        assertThat(ranked.serverGot()).isEqualTo("Request");

        ranked.server("Deny 1").waitMs(60);
        assertThat(ranked.c.told).contains("revoked");
        ranked.c.release().waitMs(100);
        ranked.c.press().waitMs(500);
        assertThat(ranked.c.told).endsWith("queued");
        assertThat(ranked.d.heard).filteredOn(name -> name.startsWith("B")).isEqualTo(ranked.saidAtServer());
    }

    @Test
    void theGatewaysOwnUserIsHeardOnBothSides() {
        scene.inCall().waitMs(6000).forget();
        a.press().waitMs(60).server("Granted").waitMs(1000);
        a.release().waitMs(300);
        assertThat(scene.serverHeard()).isEqualTo(a.said());
        assertThat(c.heard).isEqualTo(a.said());
        assertThat(a.told).containsOnlyOnce("granted");
    }

    @Test
    void theGatewaysOwnUserDoesNotTakeTheFloorThatItHoldsForAnother() {
        scene.inCall();
        c.press().waitMs(200).server("Granted").waitMs(200);
        a.press().waitMs(200);
        assertThat(a.told).endsWith("queued");
        c.release().waitMs(200).server("Idle, Granted").waitMs(200);
        assertThat(scene.serverHeard())
                .startsWith(c.said().toArray(String[]::new))
                .last()
                .asString()
                .startsWith("A");
        a.does(Client::hangUp);
        assertThat(a.told).last().asString().contains("gateway stays");
    }

    @Test
    void theServersBroadcastStopsAnInsideTalker() {
        scene.inCall();
        d.press().waitMs(200).server("Granted").waitMs(200);
        scene.server("INVITE broadcast=true, Taken B broadcast listen-only")
                .serverTalks(true)
                .waitMs(500);
        assertThat(d.told).contains("revoked");
        assertThat(d.heard).isEqualTo(scene.saidAtServer());
    }

    @Test
    void aDirectBroadcastReachesTheServer() {
        scene.inCall();
        c.does(client -> client.callBroadcast("fire"))
                .waitMs(100)
                .server("Granted")
                .waitMs(500);
        c.release().waitMs(200);
        assertThat(scene.serverHeard()).isNotEmpty().isEqualTo(c.said());
        assertThat(scene.serverGot()).isEqualTo("Request, Release");
    }

    @Test
    void theLossOfTheServerFreesTheDirectFloor() {
        scene.inCall().server("Taken B").serverTalks(true).waitMs(500);
        scene.serverTalks(false).server("lost");
        assertThat(c.told).endsWith("idle");
        assertThat(a.told).contains("gateway off");
    }

    @Test
    void aServerThatFallsSilentFreesItWithinTwoSeconds() {
        scene.inCall().server("Taken B").serverTalks(true).waitMs(500);
        scene.serverTalks(false).waitMs(2020);
        assertThat(c.told).endsWith("idle");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theLossOfTheDirectLinkFreesTheServersFloor(boolean reported) {
        scene.inCall();
        c.press().waitMs(200).server("Granted").waitMs(200).serverGot();
        a.inRange = false;
        if (reported) a.direct.setLink(false);
        assertThat(scene.waitMs(reported ? 1 : 2020).serverGot()).isEqualTo("Release");
    }

    @Test
    void framesAndFloorMessagesAllocateNothing() {
        Scene quiet = new Scene(0, Timing.DEFAULTS.with(TimerName.TFG2, Duration.ofSeconds(65))).inCall();
        quiet.server.quiet = true;
        List<Long> bytes = new ArrayList<>();
        for (int round = 0; round < 6; round++) {
            quiet.allocatedBytes = 0;
            quiet.c.press().waitMs(200).server("Granted").waitMs(2000);
            quiet.c
                    .release()
                    .waitMs(200)
                    .server("Idle, Taken B")
                    .serverTalks(true)
                    .waitMs(2000);
            quiet.serverTalks(false).server("Idle").waitMs(200);
            bytes.add(quiet.allocatedBytes);
        }
        assertThat(quiet.a.client.counters().get("relayed-frames")).isGreaterThan(600);
        // Garbage of a frame or a burst would show in every round, while the JVM's own comes now and then.
        assertThat(bytes).contains(0L);
    }

    @Test
    void twoGroupsCrossAtOnceWhileTheGatewaysUserIsInAPrivateCall() {
        Scene two = new Scene(0, Timing.DEFAULTS, true).inCall();
        two.d.does(client -> client.select("medic"));
        two.c.press().waitMs(200).server("Granted, INVITE private");
        two.a
                .press()
                .waitMs(100)
                .server("Granted, INVITE medic, Taken B")
                .serverTalks(true)
                .waitMs(1000);
        two.c.release().waitMs(300);
        assertThat(two.serverHeard()).filteredOn(name -> name.startsWith("C")).isEqualTo(two.c.said());
        assertThat(two.d.heard).filteredOn(name -> !name.startsWith("C")).isEqualTo(two.saidAtServer());
    }

    /** Each fault brings on a review, so one for each review would never let the clock move. */
    @Test
    void aDirectCallThatCannotBeHadIsNotAskedForTwiceInOneInstant() {
        Talkgroup keyless = (Talkgroup) java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {Talkgroup.class}, (group, method, arguments) -> {
                    throw new Refusal("There is no key.");
                });
        Election election =
                new Election(a.parts, a.parts.policy().profile().groups().get(0), a.direct, a.direct, () -> {});
        Relay relay = new Relay(a.parts, Via.DIRECT, keyless, election, new Copies(a.parts.timers()));
        relay.run(Relay.Manner.INSIST);
        relay.run(Relay.Manner.INSIST);
        assertThat(a.told).containsExactly("fault");
    }
}
