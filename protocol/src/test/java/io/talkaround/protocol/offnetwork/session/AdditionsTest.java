package io.talkaround.protocol.offnetwork.session;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_NO_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.PENDING_GRANTED;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.PENDING_REQUEST;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.QUEUED;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.SILENCE;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.START_STOP;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Setup;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the radio does beyond TS 24.380 clause 7; docs/floor-control.md gives the reasons. */
class AdditionsTest {

    @Test
    void anUpgradeTakesAnIdleFloorAfterItsAnnouncement() {
        new Setup().inState(SILENCE).expect("""
                ms | given    | sends                                          | user    | changes         | state          | TS 24.380
                10 | upgrades | announcement, Granted 30s ssrc=A prio=0 A [DF] | granted | -T230 current=A | has permission | addition
                """);
        new Setup().inState(START_STOP).expect("""
                ms | given    | sends                                          | user    | changes   | state          | TS 24.380
                10 | upgrades | announcement, Granted 30s ssrc=A prio=0 A [DF] | granted | current=A | has permission | addition
                """);
        new Setup().inState(HAS_PERMISSION).expect("""
                ms | given    | sends        | user | changes | state          | TS 24.380
                10 | upgrades | announcement |      |         | has permission | addition
                """);
    }

    @Test
    void anUpgradeIsAnnouncedOnceTheTalkerHasAnswered() {
        new Setup().inState(HAS_NO_PERMISSION).expect("""
                  ms | given               | sends          | user             | changes               | state           | TS 24.380
                  10 | upgrades            | Request A [DF] |                  | +T201 C201=1          | pending request | addition
                  20 | B: Granted ssrc=A A | announcement   | stops B, granted | -T201 -T203 current=A | has permission  | 7.2.3.6.7
                5000 | time passes         |                |                  |                       | has permission  | addition
                """);
    }

    @Test
    void anUpgradeIsAnnouncedAfter200MsIfNobodyAnswers() {
        new Setup()
                .with(TimerName.T201, 1000)
                .inState(HAS_NO_PERMISSION)
                .after("upgrades")
                .expect("""
                 ms | given             | sends        | user     | changes     | state             | TS 24.380
                200 | time passes       | announcement |          |             | pending request   | addition
                300 | B: Deny cause=1 A |              | denied 1 | -T201 +T203 | has no permission | 7.2.3.6.4
                """);
    }

    @Test
    void anUpgradeAsksAfreshWhateverTheRadioWaitedFor() {
        new Setup()
                .inState(QUEUED)
                .after("asks position", "B: Granted ssrc=A A")
                .expect("""
                ms | given    | sends          | user | changes           | state           | TS 24.380
                10 | upgrades | Request A [DF] |      | -T204 -T233 +T201 | pending request | addition
                """);
        new Setup().inState(PENDING_GRANTED).expect("""
                ms | given    | sends          | user | changes            | state           | TS 24.380
                10 | upgrades | Request A [DF] |      | -T205 +T201 C201=1 | pending request | addition
                """);
    }

    @Test
    void aFloorWonWithPttUpIsReleasedAfterT233() {
        new Setup().inState(QUEUED).waitMs(4080).after().expect("""
                  ms | given                | sends                       | user    | changes            | state          | TS 24.380
                  40 | T201 expires         | Taken party=A A [AF] ssrc=A | granted | current=A          | has permission | 7.2.3.6.6
                1000 | C: PositionRequest C | PositionInfo A C#254/0 [AF] |         |                    | has permission | 7.2.3.5.8
                3040 | time passes          | Release A [AF]              | idle    | +T230 current=none | silence        | addition
                """);
        new Setup().inState(QUEUED).waitMs(4120).after().expect("""
                  ms | given       | sends | user | changes | state          | TS 24.380
                1000 | PTT pressed |       |      |         | has permission | addition
                9000 | speaks      | RTP   |      | +T206   | has permission | 7.2.3.5.2
                """);
        new Setup()
                .inState(QUEUED)
                .waitMs(4120)
                .after("B: Request prio=5 B [AF]", "B: RTP")
                .expect("""
                  ms | given               | sends          | user             | changes               | state           | TS 24.380
                2900 | PTT pressed         | Request A [AF] |                  | +T201 C201=1          | pending request | 7.2.3.4.2
                2910 | B: Granted ssrc=A A |                | stops B, granted | -T201 -T203 current=A | has permission  | 7.2.3.6.7
                9000 | speaks              | RTP            |                  | +T206                 | has permission  | 7.2.3.5.2
                """);
    }

    @Test
    void aHeldPttTakesUpTheGrantFromTheQueue() {
        new Setup().inState(PENDING_REQUEST).after("B: PositionInfo B A#1/0").expect("""
                ms | given               | sends | user             | changes         | state          | TS 24.380
                10 | B: Granted ssrc=A A |       | stops B, granted | -T203 current=A | has permission | addition
                20 | speaks              | RTP   |                  | +T206           | has permission | 7.2.3.5.2
                """);
    }

    @Test
    void afterALostReleaseTheNextTalkerIsHeard() {
        new Setup().inState(HAS_NO_PERMISSION).waitMs(1000).after("B: RTP").expect("""
                 ms | given             | sends | user                             | changes                  | state             | TS 24.380
                 50 | C: Taken C ssrc=C |       |                                  |                          | has no permission | 7.2.3.1
                 60 | D: Release D      |       |                                  |                          | has no permission | 7.2.3.1
                 70 | D: Request D [AF] |       |                                  |                          | has no permission | 7.2.3.1
                 80 | C: Request C [AF] |       |                                  |                          | has no permission | 7.2.3.1
                 99 | C: RTP            |       |                                  |                          | has no permission | 7.2.3.1
                100 | C: RTP            |       | stops B, taken C, plays C        | +T203 current=C          | has no permission | addition
                110 | D: RTP            |       |                                  |                          | has no permission | 7.2.3.1
                120 | C: Release C      |       | talker released C, stops C, idle | -T203 +T230 current=none | silence           | 7.2.3.4.3
                """);
    }

    @Test
    void aListenerIsToldOnceOfASecondTalker() {
        Bench radio = new Setup().inState(HAS_NO_PERMISSION).after("C: Taken C ssrc=C");
        for (int packet = 1; packet <= 30; packet++) {
            radio.waitMs(20).after("B: RTP").give("C: RTP");
            assertThat(radio.devices.user).isEqualTo(packet == 10 ? List.of("two talkers C") : List.of());
        }
        assertThat(radio.count("discarded-speech")).isEqualTo(30);
    }

    @Test
    void aListenerIsToldOfTwoTalkersThoughNeitherIsItsArbitrator() {
        Bench radio = new Setup().inState(HAS_NO_PERMISSION).waitMs(1000).after();
        for (int packet = 0; packet < 9; packet++) radio.waitMs(10).give(packet % 2 == 0 ? "D: RTP" : "C: RTP");
        assertThat(radio.devices.user).isEmpty();
        radio.give("C: RTP");
        assertThat(radio.devices.user).singleElement().asString().startsWith("two talkers");
    }

    @Test
    void aListenerWhoWasToldIsToldAgainOnBecomingTheSecondTalker() {
        Bench radio = new Setup().inState(HAS_NO_PERMISSION).after("C: Taken C ssrc=C");
        for (int packet = 0; packet < 10; packet++) radio.after("B: RTP", "C: RTP");
        radio.after("PTT pressed", "B: Granted ssrc=A A");
        for (int packet = 0; packet < 10; packet++) radio.give("C: RTP");
        assertThat(radio.devices.user).containsExactly("two talkers C 1");
    }

    @Test
    void aLongOverlapIsToldOfAgainOnlyWhenANewVoiceJoinsIt() {
        Bench radio = new Setup().inState(HAS_NO_PERMISSION).after("C: Taken C ssrc=C", "D: Taken D ssrc=D");
        List<String> told = new ArrayList<>();
        for (int packet = 0; packet < 300; packet++) {
            radio.waitMs(20).after("B: RTP").give(packet < 150 ? "C: RTP" : "D: RTP");
            told.addAll(radio.devices.user);
        }
        assertThat(told).containsExactly("two talkers C", "two talkers D");
    }

    @Test
    void aTalkerIsToldOfASecondTalkerAgainAfterASecondsQuiet() {
        Bench radio = new Setup().inState(HAS_PERMISSION).after("C: Taken C ssrc=C");
        for (int quietMs : new int[] {5000, 1000, 1001}) {
            radio.waitMs(quietMs).after();
            for (int packet = 0; packet < 10; packet++) radio.give("C: RTP");
            assertThat(radio.devices.user).isEqualTo(quietMs > 1000 ? List.of("two talkers C 1") : List.of());
        }
    }
}
