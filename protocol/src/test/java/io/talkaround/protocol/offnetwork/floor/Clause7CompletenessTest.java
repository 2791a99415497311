package io.talkaround.protocol.offnetwork.floor;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.PENDING_REQUEST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.FloorTable;
import io.talkaround.protocol.floorbench.Setup;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

/** Every procedure of TS 24.380 7.2.3 is cited by a row that passes, in the state that the procedure belongs to. */
class Clause7CompletenessTest {
    /** All the subclauses, except each "General", which holds no transition. 7.2.3.1 has the rule to discard. */
    private static final String PROCEDURES = """
            7.2.3.1
            7.2.3.2.2 7.2.3.2.3 7.2.3.2.4 7.2.3.2.5 7.2.3.2.6 7.2.3.2.7 7.2.3.2.8 7.2.3.2.9
            7.2.3.3.2 7.2.3.3.3 7.2.3.3.4 7.2.3.3.5 7.2.3.3.6 7.2.3.3.7
            7.2.3.4.2 7.2.3.4.3 7.2.3.4.4 7.2.3.4.5 7.2.3.4.6
            7.2.3.5.2 7.2.3.5.3 7.2.3.5.4 7.2.3.5.5 7.2.3.5.6 7.2.3.5.7 7.2.3.5.8 7.2.3.5.9 7.2.3.5.10 7.2.3.5.11
            7.2.3.6.2 7.2.3.6.3 7.2.3.6.4 7.2.3.6.5 7.2.3.6.6 7.2.3.6.7 7.2.3.6.8 7.2.3.6.9 7.2.3.6.10 7.2.3.6.11
            7.2.3.7.2 7.2.3.7.3 7.2.3.7.4 7.2.3.7.5 7.2.3.7.6 7.2.3.7.7 7.2.3.7.8 7.2.3.7.9 7.2.3.7.10
            7.2.3.8.2 7.2.3.8.3 7.2.3.8.4 7.2.3.8.5 7.2.3.8.6 7.2.3.8.7 7.2.3.8.8 7.2.3.8.9 7.2.3.8.10 7.2.3.8.11
            7.2.3.8.12 7.2.3.8.13
            7.2.3.9.2
            """;

    @Test
    void everyProcedureIsCitedByATableThatRuns() {
        Set<String> cited = FloorTable.clausesCitedBy(() -> Stream.of(
                        new StartStopTest(),
                        new SilenceTest(),
                        new HasNoPermissionTest(),
                        new HasPermissionTest(),
                        new PendingRequestTest(),
                        new PendingGrantedTest(),
                        new QueuedTest(),
                        new AnyStateTest())
                .forEach(Clause7CompletenessTest::runTests));
        assertThat(cited)
                .filteredOn(clause -> clause.startsWith("7.2.3"))
                .containsExactlyInAnyOrder(PROCEDURES.split("\\s+"));
    }

    @Test
    void aTableFailsOnWhatItDoesNotList() {
        String header = "ms | given | sends | user | changes | state | TS 24.380\n";
        for (String wrong : List.of(
                "40 | T201 expires | | | +T201 C201=2 | pending request | 7.2.3.6.9",
                "40 | T201 expires | Request A [AF] | | C201=2 | pending request | 7.2.3.6.9",
                "40 | T201 expires | Request A [AF] | | +T201 C201=2 | pending request | 7.2.3.8.10",
                "80 | T201 expires | Request A [AF] | | +T201 C201=3 | pending request | 7.2.3.6.9")) {
            Bench radio = new Setup().inState(PENDING_REQUEST);
            assertThatThrownBy(() -> radio.expect(header + wrong)).isInstanceOf(AssertionError.class);
        }
    }

    private static void runTests(Object tests) {
        for (Method method : tests.getClass().getDeclaredMethods()) {
            if (method.isAnnotationPresent(Test.class)) ReflectionSupport.invokeMethod(method, tests);
        }
    }
}
