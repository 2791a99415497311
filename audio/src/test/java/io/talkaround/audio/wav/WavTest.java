package io.talkaround.audio.wav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavTest {
    private static final String PLAIN = "sox -D -n -r 16000 -b 16 p.wav synth 0.1 sine 440 vol 0.5; ";

    @TempDir
    Path folder;

    private Path made(String command) {
        Sounds.shell(folder, command);
        return folder.resolve("a.wav");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-r 8000 -c 1 -b 8",
                "-r 11025 -c 2 -b 16",
                "-r 16000 -c 1 -b 16",
                "-r 22050 -c 1 -b 32 -e signed",
                "-r 44100 -c 2 -b 24",
                "-r 48000 -c 2 -b 32 -e float",
                "-r 96000 -c 6 -b 64 -e float"
            })
    void anyOrdinaryFileKeepsItsPitchLevelAndTiming(String format) throws AudioException {
        Path file = made("sox -D -n " + format + " a.wav synth 1 sine 1000 vol 0.5");
        short[] read = Wav.read(file);
        assertThat(read).hasSize(16_000);
        assertThat(Wav.durationOf(file)).isEqualTo(Duration.ofSeconds(1));
        assertThat(Sounds.likeness(Sounds.sine(1000, 16_384, 16_000), read, 0)).isGreaterThan(0.999);
        assertThat(Sounds.rms(read, 15_840, 16_000)).isCloseTo(16_384 / Math.sqrt(2), within(300.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a-law", "mu-law"})
    void telephoneCodingsExpandAsInSox(String coding) throws AudioException {
        Path file = made("sox -D -n -r 16000 -e " + coding + " a.wav synth 1 sine 3");
        assertThat(Wav.read(file)).isEqualTo(Sounds.samples(Sounds.shell(folder, "sox a.wav " + Sounds.RAW + " -")));
    }

    @Test
    void floatsInAnExtensibleFileAreRead() throws AudioException {
        // sox writes the extensible header for integers only: 80 bytes, with the coding at 44.
        Path file = made(PLAIN + "sox p.wav -b 32 -e signed i.wav; (head -c 44 i.wav; printf '\\3';"
                + " head -c 80 i.wav | tail -c 35; sox p.wav -t f32 -) >a.wav");
        assertThat(Wav.read(file)).isEqualTo(Sounds.samples(Sounds.shell(folder, "sox p.wav -t raw -")));
    }

    @Test
    void soundAboveTheBandDoesNotFoldIntoIt() throws AudioException {
        short[] read = Wav.read(made("sox -D -n -r 48000 -b 16 a.wav synth 1 sine 11000 vol 0.5"));
        assertThat(Sounds.rms(read, 500, 15_500)).isLessThan(5);
    }

    @Test
    void aStreamedFileIsReadToItsEnd() throws AudioException {
        Path streamed = made("espeak-ng --stdout 'Radio check' | cat >a.wav; sox a.wav whole.wav");
        assertThat(Wav.read(streamed)).hasSizeGreaterThan(8000).isEqualTo(Wav.read(folder.resolve("whole.wav")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "head -c 36 p.wav; printf 'LIST\\3\\0\\0\\0abc\\0'; tail -c +37 p.wav",
                "cat p.wav; printf 'id3 \\4\\0\\0\\0abcd'",
                "printf 'RIFF\\0\\0\\0\\0'; head -c 40 p.wav | tail -c 32; printf '\\0\\0\\0\\0'; tail -c +45 p.wav",
                "head -c 12 p.wav; tail -c +37 p.wav; head -c 36 p.wav | tail -c 24"
            })
    void extraChunksAndUnsetLengthsChangeNothing(String parts) throws AudioException {
        assertThat(Wav.read(made(PLAIN + "(" + parts + ") >a.wav")))
                .isEqualTo(Sounds.samples(Sounds.shell(folder, "sox p.wav -t raw -")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '!', textBlock = """
            true                                                ! does not exist
            mkdir a.wav                                         ! is a folder
            touch a.wav                                         ! is empty
            sox p.wav -t flac a.wav                             ! is not a WAV file
            sox p.wav -e ima-adpcm a.wav                        ! is compressed
            sox p.wav -r 4000 a.wav                             ! 4000 Hz
            sox p.wav -B a.wav                                  ! RIFX
            head -c 2000 p.wav >a.wav                           ! cut short, with 1956 of its 3200 bytes
            head -c 30 p.wav >a.wav                             ! no whole fmt chunk
            head -c 36 p.wav >a.wav                             ! no data chunk
            head -c 44 p.wav >a.wav                             ! no sound
            (head -c 36 p.wav; head -c 9000 /dev/zero) >a.wav   ! over 1000 chunks
            head -c 40 p.wav >a.wav; truncate -s 120M a.wav     ! limit of 60 minutes
            """)
    void aBadFileIsNamedWithItsFault(String command, String fault) {
        Path file = made(PLAIN + command);
        assertThatThrownBy(() -> Wav.read(file))
                .isInstanceOf(AudioException.class)
                .hasMessageContainingAll(file.toString(), fault);
    }

    @Property(seed = "1", tries = 500)
    void aSpoiltHeaderIsReadOrRefused(@ForAll @IntRange(max = 43) int at, @ForAll byte value, @ForAll boolean cut)
            throws IOException {
        Path file = Files.createTempFile("spoilt", ".wav");
        try {
            Wav.write(file, Sounds.sine(440, 9000, 999));
            byte[] bytes = Files.readAllBytes(file);
            bytes[at] = value;
            Files.write(file, cut ? Arrays.copyOf(bytes, at + (value & 0xFF)) : bytes);
            assertThat(Wav.read(file)).isNotEmpty();
        } catch (AudioException refused) {
            assertThat(refused).hasMessageStartingWith(file.toString()).hasNoCause();
        } finally {
            Files.delete(file);
        }
    }

    @Test
    void soxReadsWhatWeWriteOverALongerFile() throws AudioException {
        short[] sound = Sounds.sine(440, 30_000, 1001);
        Wav.write(made(PLAIN + "mv p.wav a.wav"), sound);
        assertThat(Sounds.samples(Sounds.shell(folder, "sox a.wav " + Sounds.RAW + " -")))
                .isEqualTo(sound);
        assertThat(folder.resolve("a.wav")).hasSize(44 + 2002);
    }

    @Test
    void aLongFileIsStreamedWithoutAllocating() throws AudioException {
        Path file = made("sox -n -r 48000 -c 2 -b 16 p.wav synth 0.1 sine 440; head -c 40 p.wav >a.wav;"
                + " truncate -s $((44 + 600 * 48000 * 4)) a.wav");
        assertThat(Wav.durationOf(file)).isEqualTo(Duration.ofMinutes(10));
        short[] frame = new short[320];
        long before = Sounds.allocatedBy(Thread.currentThread());
        try (WavReader reader = WavReader.open(file)) {
            for (int i = 0; i < 10_000; i++) reader.read(frame);
        }
        assertThat(Sounds.allocatedBy(Thread.currentThread()) - before).isLessThan(50_000);
    }
}
