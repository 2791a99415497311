package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_NO_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.PENDING_REQUEST;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.SILENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Setup;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** TS 24.380 7.2.3.6. A asked at 0 ms. Most procedures have three cases, by the stored arbitrators. */
class PendingRequestTest {
    private static Bench nobodyTalks() {
        return new Setup().inState(SILENCE).after("PTT pressed");
    }

    private static Bench bTalks() {
        return new Setup().inState(PENDING_REQUEST);
    }

    private static Bench bHasGrantedToC() {
        return new Setup().inState(HAS_NO_PERMISSION).after("B: Granted ssrc=C C", "PTT pressed");
    }

    @Test
    void anIdleFloorIsTakenAfterThreeUnansweredRequests() {
        new Setup().ownPriority(5).inState(SILENCE).after("PTT pressed").expect("""
                 ms | given                    | sends                       | user    | changes      | state           | TS 24.380
                 40 | T201 expires             | Request prio=5 A [AF]       |         | +T201 C201=2 | pending request | 7.2.3.6.9
                 80 | T201 expires             | Request prio=5 A [AF]       |         | +T201 C201=3 | pending request | 7.2.3.6.9
                120 | T201 expires             | Taken party=A A [AF] ssrc=A | granted | current=A    | has permission  | 7.2.3.6.6
                130 | B: Request prio=5 B [AF] | PositionInfo A B#1/5 [AF]   |         | queue=B      | has permission  | 7.2.1.2
                """);
    }

    @Test
    void aTalkerWhoNeitherSpeaksNorAnswersLosesTheFloor() {
        bTalks().waitMs(80).after().expect("""
                ms | given        | sends                       | user             | changes         | state          | TS 24.380
                40 | T201 expires | Taken party=A A [AF] ssrc=A | stops B, granted | -T203 current=A | has permission | 7.2.3.6.6
                """);
    }

    @Test
    void speechIsPlayedAndPutsOffTakingTheFloor() {
        nobodyTalks().expect("""
                ms | given        | sends          | user           | changes                | state           | TS 24.380
                40 | T201 expires | Request A [AF] |                | +T201 C201=2           | pending request | 7.2.3.6.9
                50 | B: RTP       |                | taken, plays B | +T203 C201=1 current=B | pending request | 7.2.3.6.2
                80 | T201 expires | Request A [AF] |                | +T201 C201=2           | pending request | 7.2.3.6.9
                85 | C: RTP       |                |                |                        | pending request | 7.2.3.1
                90 | B: RTP       |                | plays B        | +T203 C201=1           | pending request | 7.2.3.6.2
                """);
        bHasGrantedToC().waitMs(40).after().expect("""
                ms | given  | sends | user                      | changes                        | state           | TS 24.380
                 5 | B: RTP |       | taken B, plays B          | +T203 C201=1                   | pending request | 7.2.3.6.2
                10 | C: RTP |       | stops B, taken C, plays C | +T203 current=C candidate=none | pending request | 7.2.3.6.2
                """);
    }

    @Test
    void theRequestIsQueued() {
        bTalks().expect("""
                ms | given                   | sends | user     | changes | state           | TS 24.380
                10 | C: PositionInfo C A#1/0 |       |          |         | pending request | 7.2.3.1
                20 | B: PositionInfo B C#1/0 |       |          |         | pending request | 7.2.3.1
                30 | B: PositionInfo B A#2/0 |       | queued 2 | -T201   | queued          | 7.2.3.6.3
                """);
        nobodyTalks().expect("""
                ms | given                   | sends | user     | changes               | state  | TS 24.380
                10 | B: PositionInfo B A#1/0 |       | queued 1 | -T201 +T203 current=B | queued | 7.2.3.6.3
                """);
        bHasGrantedToC().expect("""
                ms | given                   | sends | user     | changes                        | state  | TS 24.380
                10 | C: PositionInfo C A#1/0 |       | queued 1 | -T201 current=C candidate=none | queued | 7.2.3.6.3
                """);
    }

    @Test
    void theRequestIsDenied() {
        bTalks().expect("""
                ms | given             | sends | user     | changes     | state             | TS 24.380
                10 | C: Deny cause=1 A |       |          |             | pending request   | 7.2.3.1
                20 | B: Deny cause=1 C |       |          |             | pending request   | 7.2.3.1
                30 | B: Deny cause=7 A |       | denied 7 | -T201 +T203 | has no permission | 7.2.3.6.4
                """);
        nobodyTalks().expect("""
                ms | given             | sends | user     | changes               | state             | TS 24.380
                10 | B: Deny cause=1 A |       | denied 1 | -T201 +T203 current=B | has no permission | 7.2.3.6.4
                """);
        bHasGrantedToC().expect("""
                ms | given             | sends | user     | changes                              | state             | TS 24.380
                10 | C: Deny cause=1 A |       | denied 1 | -T201 +T203 current=C candidate=none | has no permission | 7.2.3.6.4
                """);
    }

    @Test
    void theUserGivesUp() {
        bTalks().expect("""
                ms | given        | sends          | user          | changes                        | state   | TS 24.380
                10 | PTT released | Release A [AF] | stops B, idle | -T201 -T203 +T230 current=none | silence | 7.2.3.6.5
                """);
        nobodyTalks().expect("""
                ms | given           | sends          | user | changes     | state   | TS 24.380
                10 | cancels request | Release A [AF] | idle | -T201 +T230 | silence | 7.2.3.6.5
                """);
    }

    @Test
    void theRequestIsGranted() {
        bTalks().expect("""
                ms | given               | sends | user             | changes               | state           | TS 24.380
                10 | C: Granted ssrc=A A |       |                  |                       | pending request | 7.2.3.1
                20 | B: Granted ssrc=A A |       | stops B, granted | -T201 -T203 current=A | has permission  | 7.2.3.6.7
                """);
        nobodyTalks().expect("""
                ms | given               | sends | user    | changes         | state          | TS 24.380
                10 | B: Granted ssrc=A A |       | granted | -T201 current=A | has permission | 7.2.3.6.7
                """);
        bHasGrantedToC().expect("""
                ms | given               | sends | user    | changes                              | state          | TS 24.380
                10 | C: Granted ssrc=A A |       | granted | -T201 -T203 current=A candidate=none | has permission | 7.2.3.6.7
                """);
    }

    @Test
    void aGrantMayCarryTheRequestersSsrcInItsHeader() {
        bTalks().expect("""
                ms | given        | sends | user             | changes               | state          | TS 24.380
                10 | A: Granted A |       | stops B, granted | -T201 -T203 current=A | has permission | 7.2.3.6.7
                """);
    }

    @Test
    void aGrantBringsItsPriorityAndTheQueue() {
        nobodyTalks().expect("""
                ms | given                                               | sends                                               | user    | changes                          | state           | TS 24.380
                10 | B: Granted ssrc=A prio=6 A size=3 C#1/4 A#2/3 D#3/2 |                                                     | granted | -T201 current=A queue=C,D        | has permission  | 7.2.3.6.7
                20 | B: Request prio=6 B [AF]                            | PositionInfo A B#1/6 [AF]                           |         | queue=B,C,D                      | has permission  | 7.2.1.2
                30 | PTT released                                        | Granted 30s ssrc=B prio=6 B size=2 C#1/4 D#2/2 [AF] |         | +T205 C205=1 current=B queue=C,D | pending granted | 7.2.3.5.6
                """);
    }

    @Test
    void aGrantToAnotherStartsTheWaitAfresh() {
        bTalks().waitMs(40).after().expect("""
                ms | given               | sends | user             | changes                        | state           | TS 24.380
                10 | D: Granted ssrc=D D |       |                  |                                | pending request | 7.2.3.1
                20 | B: Granted ssrc=C C |       | stops B, taken C | +T201 +T203 C201=1 candidate=C | pending request | 7.2.3.6.8
                """);
        nobodyTalks().waitMs(40).after().expect("""
                ms | given               | sends | user    | changes                        | state           | TS 24.380
                10 | B: Granted ssrc=C C |       | taken C | +T201 +T203 C201=1 candidate=C | pending request | 7.2.3.6.8
                """);
        bHasGrantedToC().waitMs(40).after().expect("""
                ms | given               | sends | user    | changes                        | state           | TS 24.380
                10 | C: Granted ssrc=D D |       | taken D | +T201 +T203 C201=1 candidate=D | pending request | 7.2.3.6.8
                """);
    }

    @Test
    void aRaceGoesToTheHigherPriorityThenToTheHigherUnsignedSsrc() {
        new Setup()
                .ownPriority(5)
                .inState(SILENCE)
                .after("PTT pressed")
                .waitMs(40)
                .after()
                .expect("""
                ms | given                    | sends | user | changes      | state           | TS 24.380
                 1 | B: Request prio=4 B [AF] |       |      |              | pending request | 7.2.3.6.10
                 2 | B: Request B [AF]        |       |      |              | pending request | 7.2.3.6.10
                 3 | C: Request prio=5 C [AF] |       |      |              | pending request | 7.2.3.6.10
                 4 | D: Request prio=5 D [AF] |       |      |              | pending request | 7.2.3.6.10
                 5 | A: Request prio=5 D [AF] |       | fault Another radio uses this one's SSRC. Take ssrc out of the codeplugs. |              | pending request | 7.2.3.6.10
                 6 | B: Request prio=5 B [AF] |       |      | +T201 C201=1 | pending request | 7.2.3.6.10
                 7 | C: Request prio=6 C [AF] |       |      | +T201        | pending request | 7.2.3.6.10
                """);
    }

    @Test
    void anotherRadioTakesTheFloorFirst() {
        nobodyTalks().waitMs(40).after().expect("""
                ms | given             | sends | user | changes                | state           | TS 24.380
                10 | B: Taken B ssrc=B |       |      | +T201 C201=1 current=B | pending request | 7.2.3.6.11
                """);
    }

    @Test
    void theTalkerVanishesDuringALongWait() {
        new Setup().with(TimerName.T201, 5000).inState(PENDING_REQUEST).expect("""
                  ms | given        | sends | user    | changes      | state           | TS 24.380
                4000 | T203 expires |       | stops B | current=none | pending request | addition
                """);
    }

    @Test
    void otherInputsAreDiscarded() {
        bTalks().expect("""
                ms | given                | sends | user | changes | state           | TS 24.380
                 1 | C: Release C         |       |      |         | pending request | 7.2.3.1
                 2 | C: PositionRequest C |       |      |         | pending request | 7.2.3.1
                 3 | asks position        |       |      |         | pending request | 7.2.3.1
                 4 | PTT pressed          |       |      |         | pending request | 7.2.3.1
                """);
    }

    @Test
    void aStallDoesNotUseUpTheRequestsInOneInstant() {
        Bench radio = bTalks();
        radio.stallMs(200);
        assertThat(radio.devices.sent).containsExactly("Request A [AF]");
        assertThat(radio.session.floorStatus().timers()).containsEntry("T201", Duration.ofMillis(40));
    }
}
