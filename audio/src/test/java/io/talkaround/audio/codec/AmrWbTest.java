package io.talkaround.audio.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.SharedLibrary;
import io.talkaround.audio.Sounds;
import io.talkaround.audio.wav.Wav;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AmrWbTest {
    private static final short[] SPEECH = Arrays.copyOf(Sounds.speech(), 16_000);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8})
    void gstreamerCodesAndSoxDecodesEachModeAsWeDo(int mode) throws Exception {
        List<byte[]> frames = Sounds.encode(SPEECH, mode);
        ByteArrayOutputStream ours = new ByteArrayOutputStream();
        frames.forEach(ours::writeBytes);
        Wav.write(folder.resolve("in.wav"), SPEECH);
        Sounds.shell(
                folder,
                "gst-launch-1.0 -q filesrc location=in.wav ! wavparse ! voamrwbenc band-mode=" + mode
                        + " ! filesink location=theirs");
        assertThat(ours.toByteArray()).isEqualTo(Files.readAllBytes(folder.resolve("theirs")));

        Files.write(folder.resolve("magic"), "#!AMR-WB\n".getBytes(US_ASCII));
        byte[] decoded = Sounds.shell(folder, "cat magic theirs >a.awb; sox a.awb " + Sounds.RAW + " -");
        assertThat(Sounds.decode(frames)).isEqualTo(Sounds.samples(decoded));
    }

    @Test
    void aBurstWhoseStartIsRecodedKeepsItsSound() throws AudioException {
        List<byte[]> frames = new ArrayList<>(Sounds.encode(SPEECH, 2));
        try (Recoder recoder = new Recoder()) {
            for (int i = 0; i < 25; i++) {
                byte[] into = new byte[AmrWb.MAX_FRAME_BYTES];
                int length = recoder.recode(frames.get(i), frames.get(i).length, 1, i > 0, into);
                assertThat(AmrWb.type(into[0])).isOne();
                frames.set(i, Arrays.copyOf(into, length));
            }
        }
        short[] heard = Sounds.decode(frames);
        assertThat(IntStream.range(160, 200)
                        .mapToDouble(lag -> Sounds.likeness(Arrays.copyOf(SPEECH, 7500), heard, lag))
                        .max()
                        .orElseThrow())
                .isGreaterThan(0.6);
        assertThat(Sounds.rms(heard, 8000, 16_000) / Sounds.rms(SPEECH, 8000, 16_000))
                .isBetween(0.7, 1.3);
    }

    @Test
    void speechComesBackWithinTheStatedDelay() throws AudioException {
        short[] heard = Sounds.decode(Sounds.encode(SPEECH, 8));
        short[] part = Arrays.copyOf(SPEECH, 15_000);
        int best = 0;
        for (int lag = 0; lag < 320; lag++) {
            if (Sounds.likeness(part, heard, lag) > Sounds.likeness(part, heard, best)) best = lag;
        }
        assertThat(best).isBetween(80, AmrWb.DELAY_SAMPLES);
        assertThat(Sounds.likeness(part, heard, best)).isGreaterThan(0.85);
    }

    @Test
    void aDamagedOrCutFrameIsConcealedLikeALostOne() throws AudioException {
        List<byte[]> frames = new ArrayList<>(Sounds.encode(SPEECH, 2));
        byte[] good = frames.set(10, new byte[] {0x74});
        short[] withLoss = Sounds.decode(frames);
        byte[] damaged = good.clone();
        damaged[0] &= ~0x04;
        for (byte[] bad : List.of(damaged, Arrays.copyOf(good, 9), new byte[] {0x54}, new byte[0])) {
            frames.set(10, bad);
            assertThat(Sounds.decode(frames)).isEqualTo(withLoss);
        }
    }

    @Property(seed = "1", tries = 200)
    void anyBytesDecodeAndAlwaysAlike(@ForAll long seed) throws AudioException {
        Random random = new Random(seed);
        List<byte[]> frames = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            byte[] junk = new byte[AmrWb.MAX_FRAME_BYTES];
            random.nextBytes(junk);
            frames.add(Arrays.copyOf(junk, Math.max(1, AmrWb.length(junk[0]))));
        }
        assertThat(Sounds.decode(frames)).isEqualTo(Sounds.decode(frames));
    }

    @Test
    void aMissingLibraryNamesItsPackage() {
        assertThatThrownBy(() -> SharedLibrary.bind(AmrWbTest.class, "libtalkaround-absent.so.0", "libabsent0"))
                .isInstanceOf(AudioException.class)
                .hasMessageContainingAll("libtalkaround-absent.so.0", "Debian package libabsent0");
    }
}
