package io.talkaround.audio.capture;

import static io.talkaround.audio.Sounds.decibels;
import static io.talkaround.audio.Sounds.join;
import static io.talkaround.audio.Sounds.rms;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.Sounds;
import io.talkaround.audio.wav.Wav;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A quiet talker, whose peaks are 3 % of full scale, and a microphone whose faults sox adds. */
class RealMicrophonesTest {
    private static final int QUIET = 16 * 400, WORDS = 16 * 800;
    private static final int LENGTH = QUIET + WORDS + QUIET;

    @TempDir
    static Path folder;

    private static short[] said;

    /** By the options: 2 is gain control, and 1 noise suppression. */
    private static final short[][] WITHOUT_FAULT = new short[4][];

    @BeforeAll
    static void speak() throws AudioException {
        short[] words = Sounds.scaled(Arrays.copyOf(Sounds.speech(), WORDS), 0.05);
        said = Sounds.withNoise(join(new short[QUIET], words, new short[QUIET]), 3);
        Wav.write(folder.resolve("said.wav"), said);
        for (int options = 0; options < 4; options++) WITHOUT_FAULT[options] = burst(options, said);
    }

    private static short[] burst(int options, short[] sound) throws AudioException {
        try (SpeechCoder coder = new SpeechCoder(options >= 2, options % 2 == 1)) {
            return burst(coder, sound);
        }
    }

    /** One press, which ends with the sound, as {@link Capture} codes it. */
    private static short[] burst(SpeechCoder coder, short[] sound) throws AudioException {
        List<byte[]> sent = new ArrayList<>();
        CapturedFrame frame = new CapturedFrame();
        for (short[] pcm : Sounds.frames(join(sound, new short[coder.delaySamples()]))) {
            coder.code(pcm, 2, frame);
            sent.add(Arrays.copyOf(frame.bytes, frame.length));
        }
        coder.reset();
        return Sounds.decode(sent);
    }

    private static double peak(short[] sound, int from, int to) {
        return IntStream.range(from, to).map(i -> Math.abs(sound[i])).max().orElseThrow();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # The fault             | as sox makes it                        | dB at the press, against the speech
            an offset of 6 %        | sine 0 vol 0 dcshift 0.06              | -25
            an offset of -40 %      | sine 0 vol 0 dcshift -0.4              | -25
            a drifting offset       | sine 0.7 vol 0.1 dcshift 0.06          | -25
            a bias that settles     | square 0.1 vol 0.3 highpass -1 2       | -18
            a click at the start    | square 300 vol 0.8 trim 0 0.003        | -25
            zeros, then an offset   | sine 0 vol 0 dcshift 0.06 pad 0.033    | -25
            hum at 50 Hz            | sine 50 vol 0.02                       | -10
            hum at 60 Hz            | sine 60 vol 0.02                       | -10
            """)
    void aFaultOfTheMicrophoneStaysWellUnderTheSpeech(String name, String synth, double pressDb) throws AudioException {
        String sox = "sox -D -r 16000 -n " + Sounds.RAW + " - synth 2 " + synth;
        short[] faulty = Arrays.copyOf(Sounds.samples(Sounds.shell(folder, sox)), LENGTH);
        for (int i = name.startsWith("zeros") ? 16 * 33 : 0; i < LENGTH; i++)
            faulty[i] = Pcm.saturate(faulty[i] + said[i]);

        for (int options = 0; options < 4; options++) {
            short[] wanted = WITHOUT_FAULT[options], heard = burst(options, faulty);

            double speech = peak(wanted, QUIET, QUIET + WORDS);
            double atPress = peak(heard, 0, QUIET), atRelease = peak(heard, LENGTH - QUIET / 2, heard.length);
            double level = rms(heard, QUIET, QUIET + WORDS) / rms(wanted, QUIET, QUIET + WORDS);
            assertThat(decibels(atPress / speech))
                    .as("press, options %d", options)
                    .isLessThan(pressDb);
            assertThat(decibels(atRelease / speech))
                    .as("release, options %d", options)
                    .isLessThan(-25);
            assertThat(decibels(level)).as("speech, options %d", options).isBetween(-3.0, 6.0);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 40, 100, 317, 320, 323, 959, 1600})
    void aShortPressIsSilent(int samples) throws AudioException {
        short[] offset = new short[samples];
        Arrays.fill(offset, (short) 2000);
        try (SpeechCoder coder = new SpeechCoder(true, true)) {
            for (int press = 0; press < 3; press++) {
                short[] heard = burst(coder, Sounds.withNoise(offset, 3));
                assertThat(peak(heard, 0, heard.length)).isLessThan(50);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2000})
    void aSoundThatIsThereAtThePressLosesNothing(int offset) throws AudioException {
        short[] whistle = Sounds.sine(2500, 9000, 1600), wanted = Sounds.decode(Sounds.encode(whistle, 2));
        for (int i = 0; i < whistle.length; i++) whistle[i] = (short) (whistle[i] + offset);

        assertThat(decibels(rms(burst(0, whistle), 0, 256) / rms(wanted, 0, 256)))
                .isBetween(-3.0, 3.0);
    }

    @ParameterizedTest
    @ValueSource(ints = {8000, 16_000, 44_100})
    void aFileWithAnOffsetBeginsAndEndsQuietly(int rate) throws AudioException {
        Sounds.shell(folder, "sox -D said.wav file.wav rate " + rate + " dcshift 0.06");
        try (SpeechCoder coder = new SpeechCoder(false, false)) {
            short[] heard = burst(coder, join(Wav.read(folder.resolve("file.wav")), new short[QUIET]));

            double speech = peak(heard, QUIET, QUIET + WORDS);
            assertThat(peak(heard, 0, QUIET)).isLessThan(speech / 5);
            assertThat(peak(heard, LENGTH - QUIET / 2, heard.length)).isLessThan(speech / 5);
        }
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "clipped, gain 45",
        "clipped on one side, gain 26 dcshift 0.7",
        "very quiet, gain -20",
        "one dead channel, remix 1 0"
    })
    void speechAtAnyLevelIsCarried(String name, String effects) throws AudioException {
        Sounds.shell(folder, "sox -D said.wav level.wav " + effects);
        short[] sound = Wav.read(folder.resolve("level.wav"));
        try (SpeechCoder coder = new SpeechCoder(true, true)) {
            short[] heard = burst(coder, sound), words = Arrays.copyOfRange(said, QUIET, QUIET + WORDS);

            double likeness = IntStream.range(240, 270)
                    .mapToDouble(delay -> Sounds.likeness(words, heard, QUIET + delay))
                    .max()
                    .orElseThrow();
            assertThat(likeness).isGreaterThan(0.7);
        }
    }
}
