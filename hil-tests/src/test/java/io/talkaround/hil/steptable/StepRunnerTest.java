package io.talkaround.hil.steptable;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import io.talkaround.hil.rig.BrokenRig;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StepRunnerTest {
    @ParameterizedTest
    @CsvSource({
        "busy busy pass,                PASS,       2",
        "busy fail pass,                FAIL,       1",
        "unreachable pass,              BROKEN_RIG, 0",
        "busy busy busy busy busy pass, BROKEN_RIG, 4"
    })
    void onlyABusyMachineGetsAnotherTry(String outcomes, Verdict verdict, int retries) {
        Mistakes mistakes = new Mistakes();
        StepTable table =
                new StepTable(new Sections("none", mistakes).add("case", "== steps\n1 | | do | | | |"), mistakes);
        Iterator<String> next = List.of(outcomes.split(" ", -1)).iterator();
        List<Step> givenUp = new ArrayList<>();

        Result result = StepRunner.run(table, () -> new Scripted(next.next()), givenUp::add);

        assertThat(result.verdict()).isEqualTo(verdict);
        assertThat(givenUp).hasSize(retries);
    }

    private record Scripted(String outcome) implements Bench {
        @Override
        public Finding perform(String step, Row row) throws Mismatch, BrokenRig {
            return switch (outcome) {
                case "busy" -> throw BrokenRig.busy("");
                case "unreachable" -> throw new BrokenRig("");
                case "fail" -> throw new Mismatch("", "");
                default -> new Finding("", "");
            };
        }

        @Override
        public List<String> parties() {
            return List.of();
        }

        @Override
        public List<Arrow> trace() {
            return List.of();
        }

        @Override
        public String firmware() {
            return "";
        }

        @Override
        public void close() {}
    }
}
