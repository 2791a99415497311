package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.SILENCE;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.floorbench.Setup;
import org.junit.jupiter.api.Test;

/** TS 24.380 7.2.3.3. */
class SilenceTest {

    @Test
    void aPressAsksForTheFloor() {
        new Setup().inState(SILENCE).expect("""
                ms | given       | sends          | user | changes            | state           | TS 24.380
                10 | PTT pressed | Request A [AF] |      | -T230 +T201 C201=1 | pending request | 7.2.3.3.2
                """);
    }

    @Test
    void anySignOfATalkerEndsTheSilence() {
        new Setup().inState(SILENCE).expect("""
                ms | given  | sends | user           | changes               | state             | TS 24.380
                10 | B: RTP |       | taken, plays B | -T230 +T203 current=B | has no permission | 7.2.3.3.3
                """);
        new Setup().inState(SILENCE).expect("""
                ms | given               | sends | user    | changes                 | state             | TS 24.380
                10 | B: Granted ssrc=C C |       | taken C | -T230 +T203 candidate=C | has no permission | 7.2.3.3.4
                """);
        new Setup().inState(SILENCE).expect("""
                ms | given                     | sends | user    | changes               | state             | TS 24.380
                10 | B: Taken party=B B ssrc=B |       | taken B | -T230 +T203 current=B | has no permission | 7.2.3.3.6
                """);
    }

    @Test
    void inAPrivateCallThePeerIsGrantedAnIdleFloor() {
        new Setup()
                .with(CallKind.PRIVATE)
                .queueSize(0)
                .inState(HAS_PERMISSION)
                .after("PTT released")
                .expect("""
                ms | given                   | sends                            | user             | changes                      | state             | TS 24.380
                10 | B: Request prio=7 B [A] | Granted 255s ssrc=B prio=7 B [A] |                  | -T230 +T205 C205=1 current=B | pending granted   | 7.2.3.3.5
                20 | B: RTP                  |                                  | taken B, plays B | -T205 +T203                  | has no permission | 7.2.3.7.2
                """);
    }

    @Test
    void anUnusedFloorStopsTheMachine() {
        new Setup().inState(SILENCE).expect("""
                    ms | given        | sends | user | changes | state      | TS 24.380
                600000 | T230 expires |       |      |         | Start-stop | 7.2.3.3.7
                """);
    }

    @Test
    void otherInputsAreDiscarded() {
        new Setup().inState(SILENCE).expect("""
                ms | given                   | sends | user | changes | state   | TS 24.380
                 1 | B: Request B [AF]       |       |      |         | silence | 7.2.3.1
                 2 | B: Granted ssrc=A A     |       |      |         | silence | 7.2.3.1
                 3 | B: Deny cause=1 A       |       |      |         | silence | 7.2.3.1
                 4 | B: Release B            |       |      |         | silence | 7.2.3.1
                 5 | B: PositionRequest B    |       |      |         | silence | 7.2.3.1
                 6 | B: PositionInfo B A#1/0 |       |      |         | silence | 7.2.3.1
                 7 | B: Idle [A]             |       |      |         | silence | 7.2.3.1
                 8 | asks position           |       |      |         | silence | 7.2.3.1
                 9 | cancels request         |       |      |         | silence | 7.2.3.1
                """);
    }
}
