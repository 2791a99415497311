package io.talkaround.audio.playout;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Time misbehaves in a burst that has no pause to shorten. It is a siren, whose pitch tells when each part was said. */
class CatchingUpTest {
    private static final int A = 1, B = 2;
    private static final int LENGTH_MS = 12_000;

    /** Rises by 0.1 Hz each millisecond, from 400 Hz. */
    private static List<byte[]> siren;

    private final Listener listener = new Listener();

    CatchingUpTest() throws AudioException {}

    @BeforeAll
    static void sound() throws AudioException {
        String sox = "sox -D -r 16000 -n " + Sounds.RAW + " - synth 12 sine 400:1600 vol 0.3";
        siren = Sounds.encode(Sounds.samples(Sounds.shell(Path.of("."), sox)), 2);
    }

    /** How old the sound is that is heard around this time, to about 30 ms. */
    private static double lateMs(short[] heard, int atMs) {
        int crossings = 0;
        for (int i = 16 * (atMs - 100); i < 16 * (atMs + 100); i++) {
            if ((heard[i] < 0) != (heard[i + 1] < 0)) crossings++;
        }
        return atMs - 10 * (crossings * 2.5 - 400);
    }

    private static IntToDoubleFunction held(int fromMs, int untilMs) {
        return i -> 20 * i < fromMs ? 20 * i : Math.max(untilMs, 20 * i);
    }

    @ParameterizedTest(name = "{0} from {1} ms for {2} ms")
    @CsvSource(delimiter = '|', textBlock = """
            # What stands still | from | for | is live again within | loses no word
            link                | 1000 |  500 | 2500 | true
            link                | 1000 |  900 | 4000 | true
            link                | 1000 | 1500 | 1500 | false
            link                | 1000 | 3000 | 1500 | false
            link                | 1000 | 9000 | 1500 | false
            link                |    0 | 2000 | 7000 | true
            link                |    0 | 3000 | 1500 | false
            speaker             | 1000 |  500 | 2500 | true
            speaker             | 1000 | 1900 | 1500 | false
            speaker             |    1 | 1900 | 1500 | false
            process             | 1000 |  900 | 5000 | true
            process             | 1000 | 3000 | 1500 | false
            full socket         | 1000 | 8000 | 1500 | false
            """)
    void theListenerCatchesUp(String what, int fromMs, int forMs, int withinMs, boolean whole) {
        int untilMs = fromMs + forMs;
        IntToDoubleFunction arrival = held(fromMs, what.equals("speaker") ? 0 : untilMs);
        boolean overflows = what.equals("full socket");
        listener.send(A, 0, siren, i -> overflows && i > 300 && 20 * i < untilMs ? -1 : arrival.applyAsDouble(i));
        listener.end(A, LENGTH_MS - 19);
        if (!what.equals("link")) listener.stallSpeaker(fromMs, forMs);

        short[] heard = listener.listen();

        if (!whole) assertThat(lateMs(heard, untilMs + 400)).isBetween(0.0, 400.0);
        assertThat(lateMs(heard, untilMs + withinMs)).isBetween(-40.0, 90.0);
        assertThat(heard.length / 16).isBetween(LENGTH_MS - 20, LENGTH_MS + 60);
        assertThat(listener.count("played") == siren.size()).isEqualTo(whole);
    }

    @Test
    void whatWasSkippedCanBeReplayed() throws AudioException {
        listener.send(A, 0, siren, held(1000, 4000));
        listener.end(A, LENGTH_MS - 19);
        listener.at(20_000, listener.mixer.replay::start);

        short[] heard = listener.listen();

        assertThat(listener.count("skipped")).isGreaterThan(100);
        assertThat(Arrays.copyOfRange(heard, 16 * 20_000, heard.length)).isEqualTo(Sounds.decode(siren));
    }

    @Test
    void aBurstThatEndedMeanwhileIsHeardWhole() {
        listener.send(A, 0, siren.subList(0, 200), held(1000, 5000));
        listener.end(A, 5000);

        assertThat(listener.listen().length / 16).isBetween(7000, 7500);
        assertThat(listener.count("played")).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(ints = {A, B})
    void aBacklogMakesWayForTheNextBurst(int next) {
        listener.send(A, 0, siren.subList(0, 175), held(1000, 4000));
        listener.end(A, 4000);
        listener.send(next, 320 * 195, siren.subList(195, 300), i -> Math.max(4001, 3900 + 20 * i));
        listener.end(next, 5981);

        short[] heard = listener.listen();

        assertThat(lateMs(heard, 4300)).isBetween(0.0, 200.0);
        assertThat(heard.length / 16).isLessThan(6200);
    }

    @Test
    void hurriedSpeechKeepsItsPitchAndLevel() throws AudioException {
        String vowel = "sox -D -r 16000 -n " + Sounds.RAW + " - synth 4 sawtooth 110 lowpass 2000 vol 0.3";
        List<byte[]> frames = Sounds.encode(Sounds.samples(Sounds.shell(Path.of("."), vowel)), 8);
        listener.send(A, 0, frames, held(0, 900));

        short[] heard = listener.listen(), said = Sounds.decode(frames);

        assertThat(listener.count("hurried")).isGreaterThan(50);
        for (int at = 16_000; at < 48_000; at += 1600) {
            short[] part = Arrays.copyOfRange(heard, at, at + 1600);
            double best = 0;
            for (int shift = 0; shift < 146; shift++) best = Math.max(best, Sounds.likeness(part, said, at + shift));
            assertThat(best).isGreaterThan(0.85);
            assertThat(Sounds.decibels(Sounds.rms(part) / Sounds.rms(said))).isBetween(-2.0, 2.0);
        }
    }

    @ParameterizedTest(name = "frames {0} to {1} come {2} ms late; in time too: {3}")
    @CsvSource({
        "99, 99, 60, false",
        "99, 99, 200, false",
        "97, 99, 310, false",
        "0, 99, 30, true",
        "0, 99, 1500, true",
        "0, 2, 2300, true",
        "95, 99, 310, true"
    })
    void lateAndRepeatedPacketsAreHeardOnceAndLeaveTheReplayWhole(int first, int last, int lateMs, boolean twice) {
        List<byte[]> burst = siren.subList(0, 100);
        listener.send(A, 0, burst, i -> i >= first && i <= last ? 20 * i + lateMs : -1);
        listener.send(A, 0, burst, i -> twice || i < first || i > last ? 20 * i : -1);
        listener.end(A, 1981);
        listener.at(10_000, listener.mixer.replay::start);

        assertThat(listener.listen().length).isEqualTo(16 * 12_000);
        assertThat(listener.count("played")).isEqualTo(100);
    }

    @Test
    void theLastPacketOfOneBurstAfterTheFirstOfTheNextCostsOnlyItself() {
        listener.send(A, 0, siren.subList(0, 50), i -> i == 49 ? 1310 : 20 * i);
        listener.end(A, 981);
        listener.send(A, 320 * 65, siren.subList(65, 115), i -> 1300 + 20 * i);
        listener.end(A, 2281);

        assertThat(listener.listen().length / 16).isBetween(2300, 2650);
        assertThat(listener.count("played")).isGreaterThanOrEqualTo(99);
    }
}
