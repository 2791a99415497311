package io.talkaround.audio.device;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import io.talkaround.audio.wav.Wav;
import io.talkaround.audio.wav.WavWriter;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WavSpeakerTest {
    private static final short[] FRAME = Sounds.sine(500, 8000, 320);

    @TempDir
    Path folder;

    private WavSpeaker idleFor(Duration idle) throws AudioException {
        return new WavSpeaker(new WavWriter(folder.resolve("a.wav")), System.nanoTime() - idle.toNanos());
    }

    @Test
    void idleTimeBeforeAndAfterIsSilence() throws Exception {
        try (WavSpeaker speaker = idleFor(Duration.ofSeconds(2))) {
            speaker.play(FRAME, 320);
            speaker.play(FRAME, 320);
            speaker.rest();
            Thread.sleep(100);
        }
        short[] heard = Sounds.samples(Sounds.shell(folder, "sox a.wav -t raw -"));
        int at = Sounds.indexOf(Sounds.join(FRAME, FRAME), heard);
        assertThat(at).isBetween(32_000, 64_000);
        assertThat(heard.length).isGreaterThanOrEqualTo(at + 640 + 1600);
        assertThat(Sounds.rms(heard, 0, at) + Sounds.rms(heard, at + 640, heard.length))
                .isZero();
    }

    @Test
    void aDayOfSilenceIsNotWrittenOut() throws Exception {
        try (WavSpeaker speaker = idleFor(Duration.ofDays(1))) {
            speaker.play(FRAME, 320);
        }
        assertThat(Double.parseDouble(said("soxi -D a.wav"))).isBetween(86_400.0, 86_410.0);
        assertThat(Long.parseLong(said("du -k a.wav | cut -f1"))).isLessThan(1000);
    }

    @Test
    void theLimitOfTheFormatIsReportedAndTheFileStaysValid() throws Exception {
        try (WavSpeaker speaker = idleFor(Duration.ofHours(38))) {
            assertThatThrownBy(() -> speaker.play(FRAME, 320)).hasMessageContainingAll("a.wav", "4 GiB");
        }
        assertThat(folder.resolve("a.wav").toFile().length()).isLessThan(1L << 32);
        assertThat(Double.parseDouble(said("soxi -D a.wav"))).isBetween(134_217.0, 134_218.0);
    }

    @Test
    void aFullDiskAndAMissingFolderAreNamed() {
        assertThatThrownBy(() -> WavSpeaker.create(Path.of("/dev/full")))
                .hasMessageContaining("/dev/full cannot be written");
        assertThatThrownBy(() -> Wav.write(folder.resolve("no/a.wav"), FRAME))
                .isInstanceOf(AudioException.class)
                .hasMessageContaining("no/a.wav cannot be written");
    }

    private String said(String command) {
        return new String(Sounds.shell(folder, command), US_ASCII).strip();
    }
}
