package io.talkaround.hil.nist;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.result.Case;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NistCasesTest {
    /** The number of the last row of tables 3 to 69, as the report prints them. */
    private static final String LAST_ROWS = """
            8 22 21 3 11 4 2 7 13 4 3 9 2 1 4 10 8 8 4 4 5 2 4 2 5 10 2 2 2 3 3 3 3 3 3 2 2 2 2 4 4 1 1 1 1 2 2
            3 3 2 5 4 7 6 6 6 3 4 5 4 4 3 4 4 4 3 2
            """;

    private static final List<Case> CASES = NistCases.all();

    static IntStream tables() {
        return IntStream.rangeClosed(3, 69);
    }

    @ParameterizedTest(name = "nist-{0}")
    @MethodSource("tables")
    void passesWithEveryRowOfTheReport(int table) {
        Case scenario = CASES.get(table - 3);
        Result result = scenario.run();

        assertThat(scenario.name()).isEqualTo("nist-" + table);
        assertThat(result.firstFailure()).as(scenario.name()).isEmpty();
        assertThat(result.verdict()).isEqualTo(Verdict.PASS);
        int lastRow = Integer.parseInt(LAST_ROWS.split("\\s+", -1)[table - 3]);
        assertThat(result.steps().stream().map(Step::number).filter(number -> number.matches("\\d+")))
                .containsExactlyElementsOf(IntStream.rangeClosed(0, lastRow)
                        .mapToObj(String::valueOf)
                        .toList());
        assertThat(result.trace())
                .allSatisfy(arrow -> assertThat(result.parties()).contains(arrow.from(), arrow.to()));
    }

    @Test
    void hasNoOtherCase() {
        assertThat(CASES).hasSize(67);
    }
}
