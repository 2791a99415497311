package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.QUEUED;

import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Setup;
import org.junit.jupiter.api.Test;

/** TS 24.380 7.2.3.8. B talks, and A waits with PTT up. */
class QueuedTest {
    private static Bench bTalks() {
        return new Setup().inState(QUEUED);
    }

    private static Bench bHasGrantedToC() {
        return bTalks().after("B: Granted ssrc=C C");
    }

    @Test
    void theRadioFollowsTheFloorFromTalkerToTalker() {
        bTalks().expect("""
                ms | given               | sends | user             | changes                        | state  | TS 24.380
                10 | B: RTP              |       | plays B          | +T203                          | queued | 7.2.3.8.2
                20 | C: RTP              |       |                  |                                | queued | 7.2.3.1
                30 | D: Granted ssrc=D D |       |                  |                                | queued | 7.2.3.1
                40 | B: Granted ssrc=C C |       | stops B, taken C | +T203 candidate=C              | queued | 7.2.3.8.9
                50 | C: Granted ssrc=D D |       | taken D          | +T203 candidate=D              | queued | 7.2.3.8.9
                60 | D: RTP              |       | plays D          | +T203 current=D candidate=none | queued | 7.2.3.8.2
                """);
    }

    @Test
    void thePositionIsAskedAndTold() {
        bTalks().expect("""
                ms | given                   | sends             | user     | changes      | state  | TS 24.380
                10 | asks position           | PositionRequest A |          | +T204 C204=1 | queued | 7.2.3.8.11
                20 | C: PositionInfo C A#3/0 |                   |          |              | queued | 7.2.3.1
                30 | B: PositionInfo B C#3/0 |                   |          |              | queued | 7.2.3.1
                40 | B: PositionInfo B A#2/0 |                   | queued 2 | -T204        | queued | 7.2.3.8.3
                """);
        bHasGrantedToC().after("asks position").expect("""
                ms | given                   | sends | user     | changes                        | state  | TS 24.380
                10 | C: PositionInfo C A#1/0 |       | queued 1 | -T204 current=C candidate=none | queued | 7.2.3.8.3
                """);
    }

    @Test
    void anArbitratorWhoDoesNotAnswerIsGivenUp() {
        bTalks().after("asks position").expect("""
                 ms | given        | sends             | user          | changes                         | state   | TS 24.380
                 80 | T204 expires | PositionRequest A |               | +T204 C204=2                    | queued  | 7.2.3.8.12
                160 | T204 expires | PositionRequest A |               | +T204 C204=3                    | queued  | 7.2.3.8.12
                240 | T204 expires |                   | stops B, idle | -T203 +T230 C204=1 current=none | silence | 7.2.3.8.13
                """);
    }

    @Test
    void theQueuedRequestIsDenied() {
        bTalks().after("asks position").expect("""
                ms | given             | sends | user     | changes | state             | TS 24.380
                10 | C: Deny cause=1 A |       |          |         | queued            | 7.2.3.1
                20 | B: Deny cause=1 C |       |          |         | queued            | 7.2.3.1
                30 | B: Deny cause=1 A |       | denied 1 | -T204   | has no permission | 7.2.3.8.4
                """);
        bHasGrantedToC().expect("""
                ms | given             | sends | user     | changes                  | state             | TS 24.380
                10 | C: Deny cause=7 A |       | denied 7 | current=C candidate=none | has no permission | 7.2.3.8.4
                """);
        bTalks().after("B: Granted ssrc=A A").expect("""
                ms | given             | sends | user     | changes     | state             | TS 24.380
                10 | B: Deny cause=1 A |       | denied 1 | -T233 +T203 | has no permission | 7.2.3.8.4
                """);
    }

    @Test
    void theUserLeavesTheQueue() {
        bTalks().after("asks position").expect("""
                ms | given           | sends          | user | changes | state             | TS 24.380
                10 | cancels request | Release A [AF] |      | -T204   | has no permission | 7.2.3.8.5
                """);
        bHasGrantedToC().after("C: Granted ssrc=A A D#1/0").expect("""
                ms | given           | sends          | user | changes                             | state             | TS 24.380
                10 | cancels request | Release A [AF] |      | -T233 +T203 current=none queue=none | has no permission | 7.2.3.8.5
                """);
    }

    @Test
    void theGrantIsTakenUpByAPress() {
        bTalks().expect("""
                ms | given                                  | sends             | user             | changes               | state          | TS 24.380
                10 | PTT pressed                            |                   |                  |                       | queued         | 7.2.3.1
                20 | PTT released                           |                   |                  |                       | queued         | 7.2.3.1
                30 | C: Granted ssrc=A A                    |                   |                  |                       | queued         | 7.2.3.1
                40 | B: Granted ssrc=A A size=2 C#1/0 D#2/0 |                   | stops B, offered | -T203 +T233 queue=C,D | queued         | 7.2.3.8.6
                50 | B: Granted ssrc=A A size=1 D#1/0       |                   | offered 1        | queue=D               | queued         | 7.2.3.8.6
                60 | asks position                          | PositionRequest A |                  | +T204 C204=1          | queued         | 7.2.3.8.11
                70 | PTT pressed                            |                   | granted          | -T204 -T233 current=A | has permission | 7.2.3.8.8
                80 | speaks                                 | RTP               |                  | +T206                 | has permission | 7.2.3.5.2
                """);
    }

    @Test
    void aGrantThatIsNotTakenUpLapses() {
        bHasGrantedToC().expect("""
                  ms | given               | sends             | user    | changes                              | state   | TS 24.380
                  10 | C: Granted ssrc=A A |                   | offered | -T203 +T233 current=A candidate=none | queued  | 7.2.3.8.6
                3000 | asks position       | PositionRequest A |         | +T204 C204=1                         | queued  | 7.2.3.8.11
                3010 | T233 expires        |                   | idle    | -T204 +T230 current=none             | silence | 7.2.3.8.7
                """);
    }

    @Test
    void whenTheTalkerVanishesTheRadioAsksAgain() {
        bTalks().expect("""
                  ms | given         | sends             | user    | changes                  | state           | TS 24.380
                3990 | asks position | PositionRequest A |         | +T204 C204=1             | queued          | 7.2.3.8.11
                4000 | T203 expires  | Request A [AF]    | stops B | -T204 +T201 current=none | pending request | 7.2.3.8.10
                """);
    }

    @Test
    void otherInputsAreDiscarded() {
        bTalks().expect("""
                ms | given                | sends | user | changes | state  | TS 24.380
                 1 | C: Request C [AF]    |       |      |         | queued | 7.2.3.1
                 2 | C: Release C         |       |      |         | queued | 7.2.3.1
                 3 | C: Taken C ssrc=C    |       |      |         | queued | 7.2.3.1
                 4 | C: PositionRequest C |       |      |         | queued | 7.2.3.1
                """);
    }
}
