package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_NO_PERMISSION;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.floorbench.Setup;
import org.junit.jupiter.api.Test;

/** TS 24.380 7.2.3.4. B talks. */
class HasNoPermissionTest {

    @Test
    void aPressAsksForTheFloor() {
        new Setup().inState(HAS_NO_PERMISSION).expect("""
                ms | given       | sends          | user | changes      | state           | TS 24.380
                10 | PTT pressed | Request A [AF] |      | +T201 C201=1 | pending request | 7.2.3.4.2
                """);
    }

    @Test
    void onlyAnArbitratorFreesTheFloor() {
        new Setup().inState(HAS_NO_PERMISSION).expect("""
                ms | given        | sends | user                             | changes                  | state             | TS 24.380
                10 | C: Release C |       |                                  |                          | has no permission | 7.2.3.1
                20 | B: Release B |       | talker released B, stops B, idle | -T203 +T230 current=none | silence           | 7.2.3.4.3
                """);
        new Setup().inState(HAS_NO_PERMISSION).after("B: Granted ssrc=C C").expect("""
                ms | given        | sends | user                    | changes                                 | state   | TS 24.380
                10 | C: Release C |       | talker released C, idle | -T203 +T230 current=none candidate=none | silence | 7.2.3.4.3
                """);
    }

    @Test
    void aTalkerWhoVanishesFreesTheFloorAfterT203() {
        new Setup().inState(HAS_NO_PERMISSION).expect("""
                  ms | given        | sends | user             | changes               | state             | TS 24.380
                  20 | B: RTP       |       | plays B          | +T203                 | has no permission | 7.2.3.4.6
                4020 | T203 expires |       | stops B, idle    | +T230 current=none    | silence           | 7.2.3.4.4
                5000 | B: RTP       |       | taken B, plays B | -T230 +T203 current=B | has no permission | 7.2.3.3.3
                """);
    }

    @Test
    void theFloorPassesToTheGrantee() {
        new Setup().inState(HAS_NO_PERMISSION).expect("""
                ms | given               | sends | user             | changes                        | state             | TS 24.380
                10 | D: Granted ssrc=D D |       |                  |                                | has no permission | 7.2.3.1
                20 | B: Granted ssrc=C C |       | stops B, taken C | +T203 candidate=C              | has no permission | 7.2.3.4.5
                30 | D: RTP              |       |                  |                                | has no permission | 7.2.3.1
                40 | C: RTP              |       | plays C          | +T203 current=C candidate=none | has no permission | 7.2.3.4.6
                50 | B: RTP              |       |                  |                                | has no permission | 7.2.3.1
                """);
    }

    @Test
    void speechOfTheCurrentArbitratorClearsTheCandidate() {
        new Setup().inState(HAS_NO_PERMISSION).after("B: Granted ssrc=C C").expect("""
                ms | given  | sends | user             | changes              | state             | TS 24.380
                10 | B: RTP |       | taken B, plays B | +T203 candidate=none | has no permission | 7.2.3.4.6
                """);
    }

    @Test
    void withNoArbitratorStoredAnyGrantAndAnyVoiceCount() {
        new Setup().with(CallKind.PRIVATE).bench().after("joins").expect("""
                ms | given               | sends | user           | changes                        | state             | TS 24.380
                10 | B: Granted ssrc=B B |       | taken B        | +T203 candidate=B              | has no permission | 7.2.3.4.5
                20 | E: RTP              |       | taken, plays E | +T203 current=E candidate=none | has no permission | 7.2.3.4.6
                """);
    }

    @Test
    void otherInputsAreDiscarded() {
        new Setup().inState(HAS_NO_PERMISSION).expect("""
                ms | given                   | sends | user | changes | state             | TS 24.380
                 1 | C: Request C [AF]       |       |      |         | has no permission | 7.2.3.1
                 2 | B: Granted ssrc=A A     |       |      |         | has no permission | 7.2.3.1
                 3 | B: Deny cause=1 A       |       |      |         | has no permission | 7.2.3.1
                 4 | C: Taken C ssrc=C       |       |      |         | has no permission | 7.2.3.1
                 5 | C: PositionRequest C    |       |      |         | has no permission | 7.2.3.1
                 6 | B: PositionInfo B A#1/0 |       |      |         | has no permission | 7.2.3.1
                """);
    }
}
