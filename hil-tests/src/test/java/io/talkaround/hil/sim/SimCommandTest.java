package io.talkaround.hil.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.jr.ob.JSON;
import io.talkaround.firmware.Main;
import io.talkaround.hil.virtual.Datagram;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class SimCommandTest {
    private record Outcome(int status, String out, String err) {
        Number number(String object, String member) throws IOException {
            return (Number) ((Map<?, ?>) json().get(object)).get(member);
        }

        Map<String, Object> json() throws IOException {
            return JSON.std.mapFrom(out);
        }
    }

    private static Outcome run(CommandLine line, String arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status =
                line.setOut(new PrintWriter(out)).setErr(new PrintWriter(err)).execute(arguments.split(" "));
        return new Outcome(status, out.toString(), err.toString());
    }

    private static Outcome sim(String options) {
        return run(Main.commandLine("sim"), "sim " + options);
    }

    @Test
    void aSeedGivesTheSameRunEventForEvent() {
        String options = "--radios 5 --minutes 1 --loss 0.2 --trace --seed ";
        Outcome first = sim(options + 7);
        assertThat(first.status()).isZero();
        assertThat(first.err()).contains("user: ptt down", "sends floor REQUEST", "tells FLOOR_GRANTED");
        assertThat(sim(options + 7)).isEqualTo(first);
        assertThat(sim(options + 8).err()).isNotEqualTo(first.err());
    }

    @Test
    void aPercentageIsTheSameAsItsFraction() {
        assertThat(sim("--radios 3 --minutes 1 --loss 7%")).isEqualTo(sim("--radios 3 --minutes 1 --loss 0.07"));
    }

    @Test
    void onAPerfectLinkAnIdleFloorTakesC201TimesT201AndLosesNothing() throws IOException {
        Outcome outcome =
                sim("--radios 3 --minutes 5 --loss 0 --delay 0 --duplication 0 --partitions 0 --restarts 0 --json");
        assertThat(outcome.number("access-ms", "p50")).isEqualTo(3 * 40);
        for (String count : List.of("packets-lost", "partitions", "restarts"))
            assertThat(outcome.number("counts", count)).isEqualTo(0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void firstWordsSurviveAndALostReleaseCostsLessThanASecond(int run) throws IOException {
        Outcome outcome = sim("--radios 5 --runs 40 --minutes 2 --loss 30% --json --loss-run " + run);
        for (String burst : List.of("new-call", "group")) {
            Map<?, ?> words = (Map<?, ?>) ((Map<?, ?>) outcome.json().get("first-words")).get(burst);
            assertThat((Integer) words.get("count")).isGreaterThan(50);
            assertThat((Double) words.get("played-share")).isGreaterThan(0.95);
        }
        assertThat(outcome.number("lost-release-ms", "count").intValue()).isGreaterThan(100);
        assertThat(outcome.number("lost-release-ms", "p95").intValue()).isLessThan(1000);
    }

    @Test
    void eachFlawOfTheLinkShowsOnItsOwn() throws IOException {
        String perfect = "--radios 5 --minutes 5 --loss 0 --duplication 0 --partitions 0 --restarts 0 --json";
        assertThat(sim(perfect + " --half-duplex 4")
                        .number("counts", "packets-lost")
                        .intValue())
                .isPositive();
        assertThat(sim(perfect + " --hold 307").number("access-ms", "p50").intValue())
                .isGreaterThan(2 * 307);
        assertThat(sim(perfect + " --hidden 1")
                        .number("counts", "two-talker-warnings")
                        .intValue())
                .isGreaterThan(
                        sim(perfect).number("counts", "two-talker-warnings").intValue());
    }

    @Test
    void lossesComeInRunsOfTheLengthAskedFor() {
        Scenario.Link link = new Scenario.Link(3, 0, 0, 0);
        Propagation propagation = new Propagation(
                new Scenario(1, 2, 1, 0.3, 0, 0, 0, 0, Scenario.Oddities.USUAL, link),
                new Dice(new SplittableRandom(1)));
        double lost = 0, runs = 0;
        boolean inRun = false;
        for (int packet = 0; packet < 100_000; packet++) {
            boolean loses = propagation.loses(1, 2);
            if (loses) lost++;
            if (loses && !inRun) runs++;
            inRun = loses;
        }
        assertThat(lost / 100_000).isCloseTo(0.3, within(0.01));
        assertThat(lost / runs).isCloseTo(3, within(0.1));
    }

    @Test
    void theLinkLosesWhatItIsToldTo() throws IOException {
        Outcome outcome = sim("--radios 4 --minutes 10 --loss 25% --json");
        double lost = outcome.number("counts", "packets-lost").doubleValue();
        double received = outcome.number("counts", "packets-received").doubleValue();
        assertThat(lost / (lost + received)).isCloseTo(0.25, within(0.01));
    }

    @Test
    void aViolationEndsWithStatus1AndItsCommandRepeatsIt() throws IOException {
        Defect mute = new Defect() {
            @Override
            public boolean withholds(Datagram datagram) {
                return datagram.channel() == Datagram.Channel.SPEECH;
            }
        };
        CommandLine line = Main.commandLine("sim");
        Function<String, Outcome> defective = options -> run(
                new CommandLine(new SimCommand(mute)).setExecutionExceptionHandler(line.getExecutionExceptionHandler()),
                options);

        Outcome outcome = defective.apply("--seed 40 --runs 2 --radios 2..5 --loss 0..30% --minutes 0.5 --json");
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.err())
                .containsPattern("Seed 41, at \\d+\\.\\d{3} s, radio 2 broke never-stuck: it played nothing");
        List<?> violations = (List<?>) outcome.json().get("violations");
        Map<?, ?> last = (Map<?, ?>) violations.get(violations.size() - 1);
        String options = last.get("command").toString().replace("talkaround sim ", "");
        assertThat(options).contains("--seed 41 ", "--loss 0.1 ");
        assertThat(defective.apply(options + " --json").json().get("violations"))
                .isEqualTo(List.of(last));
        assertThat(defective.apply(options).out()).containsPattern("No radio is ever stuck +BROKEN in 1 of 1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--radios 1",
                "--radios 201",
                "--radios 2.5",
                "--radios 300%",
                "--radios 9..3",
                "--radios many",
                "--loss 10",
                "--loss 101%",
                "--loss -0.1",
                "--loss NaN",
                "--loss 0,1",
                "--loss 1e999999999",
                "--loss 0..",
                "--loss-run 0.5",
                "--hidden 2",
                "--half-duplex 21",
                "--hold 311",
                "--minutes 0",
                "--minutes 43201",
                "--minutes 50%",
                "--minutes 1..2",
                "--seed x",
                "--seed 9223372036854775807 --runs 2",
                "--runs 0",
                "--delay -1",
                "--delay 1001",
                "--duplication 2",
                "--partitions 61",
                "--restarts Infinity",
                "--gateways 9",
                "--gateways -1",
                "--radios 4 --gateways 2",
                "--twins 1 --gateways 1",
                "--server-loss 2",
                "--server-delay 251",
                "--outages 61"
            })
    void aBadValueEndsWithStatus2AndNamesItsOption(String options) {
        Outcome outcome = sim(options);
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.out()).isEmpty();
        assertThat(outcome.err())
                .contains(options.substring(0, options.indexOf(' ')))
                .doesNotContain("Exception");
    }

    @Test
    void theHelpShowsPercentSigns() {
        assertThat(sim("--help").out()).contains("10%").doesNotContain("%%");
    }

    @Test
    void percentilesGoByNearestRank() {
        Times times = new Times();
        assertThat(times.percentileMs(50)).isEmpty();
        for (int ms : new int[] {50, 15, 40, 20, 35}) times.add(ms * Agenda.MS);
        assertThat(IntStream.of(5, 30, 40, 50, 100)
                        .mapToObj(percent -> times.percentileMs(percent).orElseThrow()))
                .containsExactly(15L, 20L, 20L, 35L, 50L);
    }
}
