package io.talkaround.hil.realtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.steptable.Mismatch;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StopwatchTest {
    private static final long MS = 1_000_000;

    private record Held(long ofTheDeviceNs) implements Stopwatch.Delays {
        @Override
        public void reset() {}

        @Override
        public long ofAllNs() {
            return ofTheDeviceNs;
        }
    }

    private static Stopwatch stopwatch(@Nullable Duration tolerance, int heldUpMs) {
        Stopwatch stopwatch =
                new Stopwatch("TFG1 = '150ms'\nTFG3 = '40ms'\nT205 = \"1s\"", tolerance, new Held(heldUpMs * MS));
        stopwatch.stimulus();
        return stopwatch;
    }

    /** Times are in milliseconds from the stimulus. The rig saw each packet between two of them. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # timer | periods | reaction | packet    | held up | tolerance | verdict
            TFG3    | 1       | 10 12    | 50 52     | 0       |           | pass
            TFG3    | 1       | 10 12    | 50 52     | 500     |           | pass
            TFG3    | 1       | 10 12    | 210 212   | 5       |           | too late
            TFG3    | 1       | 10 12    | 210 212   | 150     |           | busy
            TFG3    | 3       | 10 12    | 160 162   | 5       |           | too late
            TFG3    | 1       | 10 12    | 30 32     | 500     |           | too early
            TFG1    | 1       | 10 12    | 710 712   | 200     |           | too late
            TFG1    | 1       | 10 12    | 710 712   | 5       | 750       | pass
            TFG1    | 1       | 10 12    | 930 932   | 5       | 750       | too late
            # A rig that saw the reaction late must not take a long timer for a right one, nor a slow start a short one.
            TFG3    | 1       | 10 172   | 210 212   | 160     |           | busy
            TFG1    | 1       | 100 102  | 150 152   | 90      |           | busy
            # A rig that saw the packet late does not know when it came, though no thread is known to have waited.
            TFG3    | 1       | 10 12    | 45 212    | 0       |           | busy
            T205    | 2       | 300 302  | 2480 2482 | 0       |           | pass
            T205    | 2       | 300 302  | 2520 2522 | 0       |           | too late
            """)
    void aTimerIsJudgedOnlyWhereTheMachineLeavesNoDoubt(
            String timer,
            int periods,
            String reaction,
            String packet,
            int heldUpMs,
            @Nullable Integer toleranceMs,
            String verdict) {
        Stopwatch stopwatch = stopwatch(toleranceMs == null ? null : Duration.ofMillis(toleranceMs), heldUpMs);
        stopwatch.reaction(Stopwatch.Sign.PACKET, moment(stopwatch, reaction));
        for (int i = 1; i < periods; i++) stopwatch.next(timer);

        assertThat(verdictOf(stopwatch.next(timer), moment(stopwatch, packet))).endsWith(verdict);
    }

    @Test
    void aTimerCountsFromThePacketAndNotFromAStateThatWasAskedForLater() {
        Stopwatch stopwatch = stopwatch(null, 0);
        stopwatch.reaction(Stopwatch.Sign.PACKET, moment(stopwatch, "10 12"));
        stopwatch.reaction(Stopwatch.Sign.STATE, moment(stopwatch, "500 510"));

        assertThat(verdictOf(stopwatch.next("T205"), moment(stopwatch, "1500 1502")))
                .endsWith("too late");
    }

    @Test
    void aMissingRepeatFailsUnlessTheRadioWasHeldUpForAPeriod() throws Exception {
        assertThat(stopwatch(null, 39).next("TFG3").other("a probe", "a call")).hasMessageEndingWith("came a call");
        assertThatThrownBy(() -> stopwatch(null, 40)
                        .next("TFG3")
                        .other("a probe", "a call")
                        .finding())
                .isInstanceOf(BrokenRig.class);
    }

    @Test
    void aRigThatAnswersTooSlowlyIsBroken() {
        assertThatThrownBy(() -> stopwatch(null, 0).requireWithin("T205", System.nanoTime() - 1001 * MS))
                .isInstanceOf(BrokenRig.class);
    }

    private static Moment moment(Stopwatch stopwatch, String times) {
        String[] ends = times.split(" ", -1);
        return new Moment(
                stopwatch.stimulusNs() + Long.parseLong(ends[0]) * MS,
                stopwatch.stimulusNs() + Long.parseLong(ends[1]) * MS);
    }

    private static String verdictOf(Stopwatch.Window window, Moment at) {
        try {
            window.check("it", Stopwatch.Sign.PACKET, at);
            return "pass";
        } catch (Mismatch failed) {
            return failed.finding().came();
        } catch (BrokenRig broken) {
            return broken.isBusy() ? "busy" : "broken";
        }
    }
}
