package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_NO_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.PENDING_GRANTED;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.PENDING_REQUEST;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.QUEUED;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.SILENCE;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.floorbench.Setup;
import org.junit.jupiter.api.Test;

/** TS 24.380 7.2.3.9. */
class AnyStateTest {

    @Test
    void aCallReleaseStopsEverythingAndSendsNothing() {
        new Setup().inState(SILENCE).expect("""
                ms | given         | sends | user | changes | state      | TS 24.380
                10 | call released |       |      | -T230   | Start-stop | 7.2.3.9.2
                20 | PTT pressed   |       |      |         | Start-stop | 7.2.3.9.2
                """);
        new Setup().inState(HAS_NO_PERMISSION).expect("""
                ms | given         | sends | user    | changes            | state      | TS 24.380
                10 | call released |       | stops B | -T203 current=none | Start-stop | 7.2.3.9.2
                """);
        new Setup().inState(HAS_PERMISSION).expect("""
                ms | given         | sends | user | changes            | state      | TS 24.380
                10 | call released |       |      | -T206 current=none | Start-stop | 7.2.3.9.2
                20 | speaks        |       |      |                    | Start-stop | 7.2.3.9.2
                """);
        new Setup().inState(PENDING_REQUEST).expect("""
                ms | given         | sends | user    | changes                  | state      | TS 24.380
                10 | call released |       | stops B | -T201 -T203 current=none | Start-stop | 7.2.3.9.2
                """);
        new Setup().inState(PENDING_GRANTED).expect("""
                ms | given         | sends | user | changes                       | state      | TS 24.380
                10 | call released |       |      | -T205 current=none queue=none | Start-stop | 7.2.3.9.2
                """);
        new Setup()
                .inState(QUEUED)
                .after("asks position", "B: Granted ssrc=A A")
                .expect("""
                ms | given         | sends | user | changes                  | state      | TS 24.380
                10 | call released |       |      | -T204 -T233 current=none | Start-stop | 7.2.3.9.2
                """);
    }

    @Test
    void aRestartForgetsTheCallBefore() {
        new Setup().inState(PENDING_GRANTED).expect("""
                ms | given      | sends                            | user    | changes                    | state          | TS 24.380
                10 | originates | Granted 30s ssrc=A prio=0 A [AF] | granted | -T205 current=A queue=none | has permission | 7.2.1
                """);
        new Setup().with(CallKind.PRIVATE).inState(QUEUED).expect("""
                ms | given  | sends | user             | changes            | state             | TS 24.380
                10 | joins  |       | stops B          | +T203 current=none | has no permission | 7.2.1
                20 | B: RTP |       | taken B, plays B | +T203 current=B    | has no permission | 7.2.3.4.6
                """);
    }
}
