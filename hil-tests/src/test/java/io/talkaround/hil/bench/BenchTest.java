package io.talkaround.hil.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** That the benchmarks run and count rightly. No speed is judged here. */
class BenchTest extends DeskTest {
    @Test
    void percentilesAreByNearestRank() {
        Samples samples = new Samples();
        for (int ms : new int[] {40, 15, 50, 20, 35}) samples.add(ms * 1_000_000L);
        assertThat(IntStream.of(5, 30, 40, 50, 100).mapToObj(samples::percentileMs))
                .containsExactly(15.0, 20.0, 20.0, 35.0, 50.0);
    }

    @Test
    void aQuickRunGivesItsFiguresAsJson() throws Exception {
        Desk.Outcome outcome = desk.talkaround("bench", "--quick", "--json", "network-floor", "fall-back");
        assertThat(outcome.status()).as(outcome.err()).isZero();
        assertThat(outcome.out())
                .containsPattern("\"network-granted-to-speech-p95\":\\{\"value\":\\d")
                .contains("loss-to-direct-speech-max");
    }

    @Test
    void aKnownDelayIsFoundInTheSoundAndSilenceIsMissing() throws Exception {
        desk.shell(
                "espeak-ng -w said.wav 'Engine two is on scene and pulling a line'; sox said.wav -r 16000 late.wav pad 0.037 1 gain -6");
        Recording said = new Recording(Sounds.read(desk.folder.resolve("said.wav")), 0);
        Recording late = new Recording(Sounds.read(desk.folder.resolve("late.wav")), -10_000_000);
        assertThat(late.delaysAfter(said, 0, 2).found().percentileMs(95)).isBetween(26.5, 27.5);
        assertThat(new Recording(new short[48_000], 0).delaysAfter(said, 0, 2).percentMissing())
                .isEqualTo(100);
    }

    @Test
    void pagesOfOneProcessAreItsResidentSetAndSharedOnesCountOnce() throws Exception {
        Process one = new ProcessBuilder("cat").start(), other = new ProcessBuilder("cat").start();
        try {
            for (Process cat : List.of(one, other)) {
                cat.getOutputStream().write('.');
                cat.getOutputStream().flush();
                assertThat(cat.getInputStream().read()).isEqualTo('.');
            }
            double kernels = Double.parseDouble(
                    desk.shell("awk '/^Rss/ {print $2 / 1024}' /proc/" + one.pid() + "/smaps_rollup"));

            assertThat(Pages.residentMib(List.of(one.toHandle()))).isCloseTo(kernels, withinPercentage(5));
            assertThat(Pages.residentMib(List.of(one.toHandle(), other.toHandle())))
                    .isStrictlyBetween(kernels, 1.7 * kernels);
        } finally {
            one.destroy();
            other.destroy();
        }
    }

    @Test
    void aSingleSampleThatIsMissingAtTheEndIsFound() {
        short[] said = new short[1000], heard = new short[2000];
        for (int i = 0; i < said.length; i++) heard[i + 500] = said[i] = (short) (i + 1);
        assertThat(Clipping.samplesMissingAtEnd(said, heard)).isZero();

        heard[1499] = 0;
        assertThat(Clipping.samplesMissingAtEnd(said, heard)).isEqualTo(1);
    }

    @Test
    void anUnknownMeasurementIsNamed() throws Exception {
        Desk.Outcome outcome = desk.talkaround("bench", "warp");
        assertThat(outcome.status()).isEqualTo(2);
        assertThat(outcome.err()).contains("'warp'", "fall-back");
    }
}
