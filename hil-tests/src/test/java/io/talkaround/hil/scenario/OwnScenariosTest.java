package io.talkaround.hil.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Verdict;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OwnScenariosTest {
    static Stream<Named<Scenario>> scenarios() {
        return Stream.of("group-call", "broadcast-call", "private-call", "alert", "permissions", "several-groups")
                .flatMap(file -> Scenario.load(OwnScenariosTest.class, file + ".txt").stream()
                        .map(scenario -> Named.of(file + " " + scenario.name(), scenario)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("scenarios")
    void passes(Scenario scenario) {
        Result result = scenario.run();

        assertThat(result.firstFailure()).as(scenario.name()).isEmpty();
        assertThat(result.verdict()).isEqualTo(Verdict.PASS);
    }
}
