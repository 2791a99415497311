package io.talkaround.hil.steptable;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.catalogue.CaseText;
import io.talkaround.hil.realtime.Protection;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StepTableTest {
    private final StepTable table =
            new CaseText("7.1.1.txt", CaseText.resource("7.1.1.txt"), Protection.NONE, Protection.NONE).table();

    @Test
    void case711HasEveryStepOfTheStandard() {
        List<String> numbers = new ArrayList<>(
                IntStream.rangeClosed(1, 63).mapToObj(Integer::toString).toList());
        numbers.add(1, "1A");

        assertThat(table.steps()).extracting(StepTable.Entry::number).isEqualTo(numbers);
    }

    /** The captions of tables 7.1.1.3.3-1 to -21. */
    @Test
    void case711UsesEachTableOfContentsAtTheStepsThatItNames() {
        List<String> captions = List.of(
                "48",
                "55",
                "8",
                "13 34",
                "21 22 38 39",
                "49",
                "56",
                "10 46",
                "51",
                "58",
                "12 26 29 42 43",
                "14",
                "16",
                "37",
                "15",
                "27",
                "17 19",
                "30 33",
                "18",
                "24",
                "44");

        assertThat(IntStream.rangeClosed(1, 21)
                        .mapToObj(number -> table.steps().stream()
                                .filter(step -> step.rows().get(0).contents().equals("-" + number))
                                .map(StepTable.Entry::number)
                                .collect(Collectors.joining(" "))))
                .isEqualTo(captions);
    }
}
