package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.START_STOP;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.floorbench.Setup;
import org.junit.jupiter.api.Test;

/** TS 24.380 7.2.3.2. */
class StartStopTest {

    @Test
    void theOriginatorGrantsItselfTheFloor() {
        new Setup().ownPriority(5).bench().expect("""
                ms | given      | sends                            | user    | changes   | state          | TS 24.380
                 0 | originates | Granted 30s ssrc=A prio=5 A [AF] | granted | current=A | has permission | 7.2.3.2.2
                """);
    }

    @Test
    void theIndicatorNamesTheKindAndTypeOfCall() {
        new Setup().with(CallType.EMERGENCY).bench().expect("""
                ms | given      | sends                            | user    | changes   | state          | TS 24.380
                 0 | originates | Granted 30s ssrc=A prio=0 A [DF] | granted | current=A | has permission | 7.2.3.2.2
                """);
        new Setup().with(CallType.IMMINENT_PERIL).queueSize(0).bench().expect("""
                ms | given      | sends                           | user    | changes   | state          | TS 24.380
                 0 | originates | Granted 30s ssrc=A prio=0 A [E] | granted | current=A | has permission | 7.2.3.2.2
                """);
        new Setup().with(CallKind.BROADCAST).queueSize(0).bench().expect("""
                ms | given      | sends                           | user    | changes   | state          | TS 24.380
                 0 | originates | Granted 30s ssrc=A prio=0 A [B] | granted | current=A | has permission | 7.2.3.2.2
                """);
    }

    @Test
    void aGroupCallIsJoinedInSilence() {
        new Setup().bench().expect("""
                ms | given | sends | user | changes | state   | TS 24.380
                 0 | joins |       | idle | +T230   | silence | 7.2.3.2.3
                """);
    }

    @Test
    void privateAndBroadcastCallsAreJoinedWithoutPermission() {
        new Setup().with(CallKind.PRIVATE).bench().expect("""
                ms | given | sends | user | changes | state             | TS 24.380
                 0 | joins |       |      | +T203   | has no permission | 7.2.3.2.4
                """);
        new Setup().with(CallKind.BROADCAST).bench().expect("""
                ms | given | sends | user | changes | state             | TS 24.380
                 0 | joins |       |      | +T203   | has no permission | 7.2.3.2.9
                """);
    }

    @Test
    void aPressAsksForTheFloor() {
        new Setup().ownPriority(5).inState(START_STOP).expect("""
                ms | given       | sends                 | user | changes      | state           | TS 24.380
                10 | PTT pressed | Request prio=5 A [AF] |      | +T201 C201=1 | pending request | 7.2.3.2.5
                """);
    }

    @Test
    void anySignOfATalkerWakesTheMachine() {
        new Setup().inState(START_STOP).expect("""
                ms | given                     | sends | user    | changes         | state             | TS 24.380
                10 | B: Taken party=C C ssrc=C |       | taken C | +T203 current=C | has no permission | 7.2.3.2.6
                """);
        new Setup().inState(START_STOP).expect("""
                ms | given               | sends | user    | changes           | state             | TS 24.380
                10 | B: Granted ssrc=C C |       | taken C | +T203 candidate=C | has no permission | 7.2.3.2.7
                """);
        new Setup().inState(START_STOP).expect("""
                ms | given  | sends | user           | changes         | state             | TS 24.380
                10 | B: RTP |       | taken, plays B | +T203 current=B | has no permission | 7.2.3.2.8
                """);
    }

    @Test
    void otherInputsAreDiscarded() {
        new Setup().with(CallKind.GROUP).inState(START_STOP).expect("""
                ms | given                   | sends | user | changes | state      | TS 24.380
                 1 | B: Request B [AF]       |       |      |         | Start-stop | 7.2.3.1
                 2 | B: Granted ssrc=A A     |       |      |         | Start-stop | 7.2.3.1
                 3 | B: Deny cause=1 A       |       |      |         | Start-stop | 7.2.3.1
                 4 | B: Release B            |       |      |         | Start-stop | 7.2.3.1
                 5 | B: PositionRequest B    |       |      |         | Start-stop | 7.2.3.1
                 6 | B: PositionInfo B A#1/0 |       |      |         | Start-stop | 7.2.3.1
                """);
    }
}
