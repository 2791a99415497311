package io.talkaround.audio.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.Sounds;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CardFormatTest {
    private static final short[] TONE = Sounds.sine(1000, 8000, 16_000);

    @TempDir
    Path folder;

    private static SoundCard stereo(int rate) {
        return new SoundCard(CardName.DEFAULT, rate, 2, Duration.ofMillis(60));
    }

    static List<Integer> rates() {
        return SoundCard.RATES;
    }

    /** A click or a lost sample would leave energy away from 1 kHz. */
    private static void assertPureTone(short[] sound, double rms) {
        double re = 0;
        double im = 0;
        for (int i = 800; i < 15_200; i++) {
            re += sound[i] * Math.cos(Math.PI * i / 8);
            im += sound[i] * Math.sin(Math.PI * i / 8);
        }
        double ofTone = Math.sqrt(2) * Math.hypot(re, im) / 14_400;
        assertThat(ofTone).isBetween(0.97 * rms, 1.03 * rms);
        assertThat(ofTone / Sounds.rms(sound, 800, 15_200)).isGreaterThan(0.9999);
    }

    @ParameterizedTest
    @MethodSource("rates")
    void aToneThatSoxPutsOnOneChannelIsHeardAtHalfItsLevel(int rate) throws Exception {
        byte[] raw = Sounds.shell(
                folder, "sox -r " + rate + " -n -t raw -b 16 -e signed -c 2 - synth 1 sine 1000 vol 0.5 remix 1 0");
        short[][] frames = new short[50][320];
        try (CardFormat format = CardFormat.from(stereo(rate))) {
            for (int i = 0; i < 50; i++) {
                System.arraycopy(raw, i * format.frameBytes(), format.bytes, 0, format.frameBytes());
                format.unpack(frames[i]);
            }
        }
        assertPureTone(Sounds.join(frames), 8192 / Math.sqrt(2));
    }

    @ParameterizedTest
    @MethodSource("rates")
    void soxFindsTheToneOnTheLastChannelThoughFramesAreCutShort(int rate) throws Exception {
        try (CardFormat format = CardFormat.to(stereo(rate));
                var raw = Files.newOutputStream(folder.resolve("card.raw"))) {
            for (int at = 0, i = 0; at < 15_600; i++) {
                int samples = 320 - i * 37 % 200;
                raw.write(format.bytes, 0, format.pack(Arrays.copyOfRange(TONE, at, at + 320), samples));
                at += samples;
            }
        }
        String sox = "sox -t raw -b 16 -e signed -c 2 -r " + rate + " card.raw " + Sounds.RAW + " - remix 2";
        assertPureTone(Sounds.samples(Sounds.shell(folder, sox)), 8000 / Math.sqrt(2));
    }

    @Test
    void nothingIsAllocatedOnceWarm() throws Exception {
        short[] frame = new short[320];
        try (CardFormat in = CardFormat.from(stereo(44_100));
                CardFormat out = CardFormat.to(stereo(48_000))) {
            long least = Long.MAX_VALUE;
            for (int round = 0; round < 5; round++) {
                long before = Sounds.allocatedBy(Thread.currentThread());
                for (int i = 0; i < 500; i++) {
                    in.unpack(frame);
                    out.pack(frame, frame.length);
                }
                least = Math.min(least, Sounds.allocatedBy(Thread.currentThread()) - before);
            }
            assertThat(least).as("bytes for 500 frames").isLessThan(500);
        }
    }
}
