package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_PERMISSION;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Setup;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** TS 24.380 7.2.1.2: whether a request pre-empts a talker whose own priority is 5. */
class PriorityTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # call         | levels | request                  | answer                             | 7.2.1.2
            BASIC          | 255    | B: Request B [AF]        | PositionInfo A B#1/0 [AF]          | no field is 0
            BASIC          | 255    | B: Request prio=5 B [AF] | PositionInfo A B#1/5 [AF]          | 2 a
            BASIC          | 255    | B: Request prio=6 B [AF] | Granted 30s ssrc=B prio=6 B [AF]   | 2 b
            BASIC          | 255    | B: Request prio=6 B      | Granted 30s ssrc=B prio=6 B [AF]   | no field is normal
            BASIC          | 255    | B: Request prio=99 B [A] | Granted 30s ssrc=B prio=12 B [AF]  | UserPriority
            BASIC          | 7      | B: Request prio=99 B [A] | Granted 30s ssrc=B prio=7 B [AF]   | NumLevelHierarchy
            BASIC          | 4      | B: Request prio=9 B [AF] | PositionInfo A B#1/4 [AF]          | it caps the talker too
            BASIC          | 255    | E: Request prio=9 E [AF] | PositionInfo A E#1/3 [AF]          | not a listed member
            IMMINENT_PERIL | 255    | B: Request prio=9 B [AF] | PositionInfo A B#1/9 [EF]          | 1 a ii
            EMERGENCY      | 255    | B: Request prio=9 B [AF] | PositionInfo A B#1/9 [DF]          | 1 a ii
            BASIC          | 255    | B: Request B [EF]        | Granted 30s ssrc=B prio=0 B [AF]   | 1 b i
            IMMINENT_PERIL | 255    | B: Request prio=5 B [EF] | PositionInfo A B#1/5 [EF]          | 1 b ii, 2 a
            IMMINENT_PERIL | 255    | B: Request prio=6 B [EF] | Granted 30s ssrc=B prio=6 B [EF]   | 1 b ii, 2 b
            EMERGENCY      | 255    | B: Request prio=9 B [EF] | PositionInfo A B#1/9 [DF]          | 1 b iii
            BASIC          | 255    | B: Request B [DF]        | Granted 30s ssrc=B prio=0 B [AF]   | 1 c i
            IMMINENT_PERIL | 255    | B: Request B [DF]        | Granted 30s ssrc=B prio=0 B [EF]   | 1 c i
            EMERGENCY      | 255    | B: Request prio=9 B [DF] | PositionInfo A B#1/9 [DF]          | 1 c ii
            """)
    void aRequestPreEmptsOrIsQueuedOrDenied(CallType call, int levels, String request, String answer, String step) {
        Setup setup =
                new Setup().with(call).priorityLevels(levels).ownPriority(5).othersPriority(3);
        Bench queueing = setup.inState(HAS_PERMISSION);
        queueing.give(request);
        assertThat(queueing.devices.sent).as(step).containsExactly(answer);

        Bench notQueueing = setup.queueSize(0).inState(HAS_PERMISSION);
        notQueueing.give(request);
        String denied =
                answer.replaceAll("PositionInfo A (.)#\\S+", "Deny cause=1 $1").replace("F]", "]");
        assertThat(notQueueing.devices.sent).as(step).containsExactly(denied);
    }
}
