package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.PENDING_GRANTED;

import io.talkaround.protocol.floorbench.Setup;
import org.junit.jupiter.api.Test;

/** TS 24.380 7.2.3.7. A granted the floor to B at 0 ms, and C waits. */
class PendingGrantedTest {

    @Test
    void theGranteeSpeaks() {
        new Setup().inState(PENDING_GRANTED).expect("""
                ms | given  | sends | user             | changes                | state             | TS 24.380
                10 | C: RTP |       |                  |                        | pending granted   | 7.2.3.1
                20 | B: RTP |       | taken B, plays B | -T205 +T203 queue=none | has no permission | 7.2.3.7.2
                """);
        new Setup().inState(PENDING_GRANTED).waitMs(320).after().expect("""
                ms | given  | sends | user             | changes                | state             | TS 24.380
                10 | B: RTP |       | taken B, plays B | -T233 +T203 queue=none | has no permission | 7.2.3.7.2
                """);
    }

    @Test
    void aSilentGranteeIsPassedOver() {
        new Setup().inState(PENDING_GRANTED).expect("""
                  ms | given        | sends                                         | user | changes                    | state           | TS 24.380
                  80 | T205 expires | Granted 30s ssrc=B prio=0 B size=1 C#1/0 [AF] |      | +T205 C205=2               | pending granted | 7.2.3.7.3
                 160 | T205 expires | Granted 30s ssrc=B prio=0 B size=1 C#1/0 [AF] |      | +T205 C205=3               | pending granted | 7.2.3.7.3
                 240 | T205 expires | Granted 30s ssrc=B prio=0 B size=1 C#1/0 [AF] |      | +T205 C205=4               | pending granted | 7.2.3.7.3
                 320 | T205 expires |                                               |      | +T233 C205=1               | pending granted | 7.2.3.7.4
                3320 | T233 expires | Granted 30s ssrc=C prio=0 C [AF]              |      | +T205 current=C queue=none | pending granted | 7.2.3.7.7
                3400 | T205 expires | Granted 30s ssrc=C prio=0 C [AF]              |      | +T205 C205=2               | pending granted | 7.2.3.7.3
                3480 | T205 expires | Granted 30s ssrc=C prio=0 C [AF]              |      | +T205 C205=3               | pending granted | 7.2.3.7.3
                3560 | T205 expires | Granted 30s ssrc=C prio=0 C [AF]              |      | +T205 C205=4               | pending granted | 7.2.3.7.3
                3640 | T205 expires |                                               | idle | +T230 C205=1 current=none  | silence         | 7.2.3.7.5
                """);
    }

    @Test
    void theQueueEmptiesWhileTheGranteeIsAwaited() {
        new Setup().inState(PENDING_GRANTED).waitMs(320).after().expect("""
                  ms | given        | sends          | user | changes            | state           | TS 24.380
                  10 | D: Release D |                |      |                    | pending granted | 7.2.3.7.9
                  20 | C: Release C |                |      | queue=none         | pending granted | 7.2.3.7.9
                3000 | T233 expires | Release A [AF] | idle | +T230 current=none | silence         | 7.2.3.7.6
                """);
    }

    @Test
    void aPressIsRefused() {
        new Setup().inState(PENDING_GRANTED).expect("""
                ms | given       | sends | user     | changes | state           | TS 24.380
                10 | PTT pressed |       | denied 1 |         | pending granted | 7.2.3.7.8
                """);
    }

    @Test
    void theGranteeIsToldAgainAndOthersAreDenied() {
        new Setup().inState(PENDING_GRANTED).expect("""
                ms | given                     | sends                                         | user | changes      | state           | TS 24.380
                10 | B: Request B [AF]         | Granted 30s ssrc=B prio=0 B size=1 C#1/0 [AF] |      | +T205 C205=2 | pending granted | 7.2.3.7.10
                20 | D: Request prio=12 D [DF] | Deny cause=1 D [AF]                           |      |              | pending granted | 7.2.3.7.10
                """);
    }

    @Test
    void otherInputsAreDiscarded() {
        new Setup().inState(PENDING_GRANTED).expect("""
                ms | given                   | sends | user | changes | state           | TS 24.380
                 1 | B: Granted ssrc=A A     |       |      |         | pending granted | 7.2.3.1
                 2 | B: Granted ssrc=C C     |       |      |         | pending granted | 7.2.3.1
                 3 | B: Deny cause=1 A       |       |      |         | pending granted | 7.2.3.1
                 4 | D: Taken D ssrc=D       |       |      |         | pending granted | 7.2.3.1
                 5 | C: PositionRequest C    |       |      |         | pending granted | 7.2.3.1
                 6 | B: PositionInfo B A#1/0 |       |      |         | pending granted | 7.2.3.1
                """);
    }
}
