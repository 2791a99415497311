package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_PERMISSION;

import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.floorbench.Setup;
import org.junit.jupiter.api.Test;

/** TS 24.380 7.2.3.5. A has talked since 0 ms. */
class HasPermissionTest {

    @Test
    void theTalkTimeRunsFromTheFirstPacketAndWarnsOnce() {
        new Setup().bench().after("originates").expect("""
                   ms | given        | sends          | user               | changes            | state          | TS 24.380
                  100 | speaks       | RTP            |                    | +T206              | has permission | 7.2.3.5.2
                  120 | speaks       | RTP            |                    |                    | has permission | 7.2.3.5.2
                27100 | T206 expires |                | talk limit warning | +T207              | has permission | 7.2.3.5.9
                27120 | speaks       | RTP            |                    |                    | has permission | 7.2.3.5.2
                30100 | T207 expires | Release A [AF] | revoked 2, idle    | +T230 current=none | silence        | 7.2.3.5.11
                30120 | speaks       |                |                    |                    | silence        | 7.2.3.1
                """);
    }

    @Test
    void theTalkLimitPassesTheFloorToTheQueue() {
        new Setup()
                .inState(HAS_PERMISSION)
                .after("B: Request B [AF]", "C: Request C [AF]")
                .expect("""
                   ms | given        | sends                                         | user               | changes                        | state           | TS 24.380
                27000 | T206 expires |                                               | talk limit warning | +T207                          | has permission  | 7.2.3.5.9
                30000 | T207 expires | Granted 30s ssrc=B prio=0 B size=1 C#1/0 [AF] | revoked 2          | +T205 C205=1 current=B queue=C | pending granted | 7.2.3.5.10
                30020 | speaks       |                                               |                    |                                | pending granted | 7.2.3.1
                """);
    }

    @Test
    void aReleaseFreesTheFloor() {
        new Setup().inState(HAS_PERMISSION).expect("""
                ms | given        | sends          | user | changes                  | state   | TS 24.380
                10 | PTT released | Release A [AF] | idle | -T206 +T230 current=none | silence | 7.2.3.5.5
                """);
        new Setup().inState(HAS_PERMISSION).waitMs(27_000).after().expect("""
                ms | given        | sends          | user | changes                  | state   | TS 24.380
                10 | PTT released | Release A [AF] | idle | -T207 +T230 current=none | silence | 7.2.3.5.5
                """);
    }

    @Test
    void aReleaseHandsTheFloorAndTheQueueToTheFirstInIt() {
        new Setup()
                .ownPriority(9)
                .inState(HAS_PERMISSION)
                .after("B: Request prio=3 B [AF]", "C: Request prio=2 C [AF]", "D: Request prio=1 D [AF]")
                .expect("""
                ms | given        | sends                                               | user | changes                                | state           | TS 24.380
                10 | PTT released | Granted 30s ssrc=B prio=3 B size=2 C#1/2 D#2/1 [AF] |      | -T206 +T205 C205=1 current=B queue=C,D | pending granted | 7.2.3.5.6
                """);
        new Setup()
                .inState(HAS_PERMISSION)
                .after("B: Request B [AF]")
                .waitMs(27_000)
                .after()
                .expect("""
                ms | given        | sends                            | user | changes                                 | state           | TS 24.380
                10 | PTT released | Granted 30s ssrc=B prio=0 B [AF] |      | -T207 +T205 C205=1 current=B queue=none | pending granted | 7.2.3.5.6
                """);
    }

    @Test
    void aRequestIsDeniedUnlessBothSidesQueue() {
        new Setup().queueSize(0).inState(HAS_PERMISSION).expect("""
                ms | given             | sends              | user | changes | state          | TS 24.380
                10 | B: Request B [AF] | Deny cause=1 B [A] |      |         | has permission | 7.2.3.5.4
                """);
        new Setup().inState(HAS_PERMISSION).expect("""
                ms | given            | sends               | user | changes | state          | TS 24.380
                10 | B: Request B [A] | Deny cause=1 B [AF] |      |         | has permission | 7.2.3.5.4
                20 | B: Request B     | Deny cause=1 B [AF] |      |         | has permission | 7.2.3.5.4
                """);
    }

    @Test
    void theQueueIsByPriorityThenByArrivalAndHoldsEachUserOnce() {
        new Setup().ownPriority(9).queueSize(3).inState(HAS_PERMISSION).expect("""
                 ms | given                    | sends                       | user | changes     | state          | TS 24.380
                 10 | B: Request prio=1 B [AF] | PositionInfo A B#1/1 [AF]   |      | queue=B     | has permission | 7.2.3.5.4
                 20 | C: Request prio=1 C [AF] | PositionInfo A C#2/1 [AF]   |      | queue=B,C   | has permission | 7.2.3.5.4
                 30 | D: Request prio=4 D [AF] | PositionInfo A D#1/4 [AF]   |      | queue=D,B,C | has permission | 7.2.3.5.4
                 40 | B: Request prio=1 B [AF] | PositionInfo A B#2/1 [AF]   |      |             | has permission | 7.2.3.5.4
                 50 | E: Request E [AF]        | Deny cause=7 E [AF]         |      |             | has permission | 7.2.3.5.4
                 60 | C: PositionRequest C     | PositionInfo A C#3/1 [AF]   |      |             | has permission | 7.2.3.5.8
                 70 | E: PositionRequest E     | PositionInfo A E#254/0 [AF] |      |             | has permission | 7.2.3.5.8
                 80 | E: Release E             |                             |      |             | has permission | 7.2.3.5.3
                 90 | B: Release B             |                             |      | queue=D,C   | has permission | 7.2.3.5.3
                100 | C: Release C             |                             |      | queue=D     | has permission | 7.2.3.5.3
                110 | E: Request E [AF]        | PositionInfo A E#2/0 [AF]   |      | queue=D,E   | has permission | 7.2.3.5.4
                """);
    }

    @Test
    void aQueuedUserWhoseRadioRestartedIsGrantedUnderTheNewSsrc() {
        new Setup()
                .inState(HAS_PERMISSION)
                .after("B: Request B [AF]", "D: Request B [AF]")
                .expect("""
                ms | given        | sends                            | user | changes                                 | state           | TS 24.380
                10 | PTT released | Granted 30s ssrc=D prio=0 B [AF] |      | -T206 +T205 C205=1 current=D queue=none | pending granted | 7.2.3.5.6
                """);
    }

    @Test
    void aPreEmptiveRequestTakesTheFloorAndTheQueue() {
        new Setup()
                .inState(HAS_PERMISSION)
                .after("C: Request C [AF]", "B: Request B [AF]")
                .expect("""
                ms | given                    | sends                                         | user      | changes                              | state           | TS 24.380
                10 | B: Request prio=5 B [AF] | Granted 30s ssrc=B prio=5 B size=1 C#1/0 [AF] | revoked 4 | -T206 +T205 C205=1 current=B queue=C | pending granted | 7.2.3.5.7
                20 | speaks                   |                                               |           |                                      | pending granted | 7.2.3.1
                """);
        new Setup().inState(HAS_PERMISSION).waitMs(27_000).after().expect("""
                ms | given                    | sends                            | user      | changes                      | state           | TS 24.380
                10 | B: Request prio=5 B [AF] | Granted 30s ssrc=B prio=5 B [AF] | revoked 4 | -T207 +T205 C205=1 current=B | pending granted | 7.2.3.5.7
                """);
    }

    @Test
    void theDurationFieldIsAtLeastASecond() {
        new Setup().with(TimerName.T206, 300).with(TimerName.T207, 200).bench().expect("""
                ms | given      | sends                           | user    | changes   | state          | TS 24.380
                 0 | originates | Granted 1s ssrc=A prio=0 A [AF] | granted | current=A | has permission | 7.2.3.2.2
                """);
    }

    @Test
    void otherInputsAreDiscarded() {
        new Setup().inState(HAS_PERMISSION).expect("""
                ms | given                   | sends | user | changes | state          | TS 24.380
                 1 | B: RTP                  |       |      |         | has permission | 7.2.3.1
                 2 | B: Granted ssrc=A A     |       |      |         | has permission | 7.2.3.1
                 3 | B: Granted ssrc=C C     |       |      |         | has permission | 7.2.3.1
                 4 | B: Deny cause=1 A       |       |      |         | has permission | 7.2.3.1
                 5 | B: Taken B ssrc=B       |       |      |         | has permission | 7.2.3.1
                 6 | B: PositionInfo B A#1/0 |       |      |         | has permission | 7.2.3.1
                 7 | B: Revoke cause=4       |       |      |         | has permission | 7.2.3.1
                 8 | PTT pressed             |       |      |         | has permission | 7.2.3.1
                """);
    }
}
