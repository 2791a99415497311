package io.talkaround.firmware.terminal;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.terminal.Situation.Emergency;
import io.talkaround.firmware.terminal.Situation.Member;
import io.talkaround.protocol.common.Position;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScreenTest {
    private static final Position HERE = new Position(51.5, -0.1), FAR = new Position(-33.86785, -151.20732);

    private static Situation situation(int emergencies, IntFunction<String> name) {
        return new Situation(
                name.apply(0),
                "direct",
                "group call " + name.apply(0),
                name.apply(0),
                " is talking",
                "in clear",
                IntStream.range(0, emergencies)
                        .mapToObj(n -> new Emergency("ALERT LONE WORKER", name.apply(n), "fire", 3599, FAR))
                        .toList(),
                IntStream.range(0, 200 - 5 * Math.min(39, emergencies))
                        .mapToObj(n -> new Member("member" + n, n == 0, "EMPTY", 5, FAR))
                        .toList(),
                HERE);
    }

    private static List<String> rows(Situation now, int width, int height, long seconds) {
        return new Screen(now, width, height, seconds)
                .lay(Collections.nCopies(100, "12:00:00 " + "chatter ".repeat(20)), "", null).stream()
                        .map(Screen.Row::text)
                        .toList();
    }

    /** GeographicLib's GeodSolve gives 1338 m 33.8°, 93 m 263.2°, 2486 m 63.6°, 55708 m 360.0° and 5588 km 288.4°. */
    @ParameterizedTest
    @CsvSource({
        "48.137, 11.575, 48.147, 11.585, 1.3 km 034° NE",
        "-33.9, 151.2, -33.9001, 151.199, 93 m 263° W",
        "0, 179.99, 0.01, -179.99, 2.5 km 063° NE",
        "60, 10, 60.5, 9.9999, 55.6 km 000° N",
        "51.5, -0.1, 40.7, -74, 5573 km 288° W",
        "1, 1, 1, 1, 0 m"
    })
    void aCourseIsCloseToTheEllipsoids(double a, double b, double c, double d, String words) {
        assertThat(Course.between(new Position(a, b), new Position(c, d)).words())
                .isEqualTo(words);
    }

    @Test
    void theLongestIdIsShownWholeWhileThereIsRoom() {
        String id = "sip:" + "x".repeat(239) + "@example.org";
        assertThat(rows(situation(3, n -> id), 80, 24, 0).stream()
                        .map(String::strip)
                        .collect(joining()))
                .containsSubsequence(id, "33.86785S", id, "33.86785S", id, "33.86785S");
    }

    @Test
    void twentyOneEmergenciesAllHaveTheirFactsAt80By24() {
        List<String> rows = rows(situation(21, n -> "sip:" + "消防".repeat(30) + n + "@example.org"), 80, 24, 0);
        assertThat(rows.get(0)).contains("is talking");
        for (int n = 0; n < 21; n++)
            assertThat(rows.get(2 + n))
                    .matches("ALERT LONE WORKER 消.*\\D" + n + " +59 min 33.86785S 151.20732W +\\d+ km \\d+° \\w+");
    }

    @ParameterizedTest
    @CsvSource({"80, 24, 22, 22", "80, 24, 96, 96", "80, 24, 256, 95", "40, 12, 9, 9", "60, 3, 5, 3"})
    void moreThanThereAreRowsAreCountedNamedAndDetailedInTurn(int width, int height, int count, int named) {
        Situation now = situation(count, n -> "r" + n + "x");
        StringBuilder all = new StringBuilder();
        for (int seconds = 0; seconds < 3 * count; seconds += 3) {
            String screen = String.join("\n", rows(now, width, height, seconds));
            assertThat(screen).contains(count + " EMERGENCIES");
            if (height > 3) assertThat(screen).contains("r" + (named - 1) + "x");
            all.append(screen);
        }
        for (int n = 0; n < count; n++)
            assertThat(all.indexOf("WORKER r" + n + "x")).as("r%d", n).isNotNegative();
    }

    @Property(tries = 400, seed = "16")
    void anySizeIsFilledAndNeverOverrun(
            @ForAll @IntRange(min = 1, max = 140) int width,
            @ForAll @IntRange(min = 1, max = 50) int height,
            @ForAll @IntRange(max = 40) int emergencies,
            @ForAll @StringLength(min = 1, max = 100) String name) {
        List<String> rows = rows(situation(emergencies, n -> Display.shown(name)), width, height, 7);
        assertThat(rows).hasSize(height).allMatch(row -> Cells.width(row) <= width);
        if (emergencies > 0 && width >= 20) assertThat(String.join("", rows)).contains("ALERT");
    }
}
