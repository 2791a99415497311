package io.talkaround.firmware.board;

import static io.talkaround.firmware.board.Finding.Verdict.BAD;
import static io.talkaround.firmware.board.Finding.Verdict.OK;
import static io.talkaround.firmware.board.Finding.Verdict.UNTRIED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.SoundCheck;
import io.talkaround.audio.device.Speaker;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SoundFindingsTest {
    /** A microphone that hears the room, and the speaker 100 ms late. */
    private static final class Room implements Microphone, Speaker {
        private final Deque<Short> air = new ArrayDeque<>(Collections.nCopies(1600, (short) 0));
        private final IntToDoubleFunction sound;
        private final double coupling;
        private int now;
        private int played;

        Room(IntToDoubleFunction sound, double coupling) {
            this.sound = sound;
            this.coupling = coupling;
        }

        @Override
        public void read(short[] frame) {
            for (int i = 0; i < frame.length; i++) {
                air.add((short) 0);
                frame[i] = Pcm.saturate((int) Math.round(sound.applyAsDouble(now++) + coupling * air.remove()));
            }
        }

        @Override
        public long play(short[] frame, int samples) {
            for (int i = 0; i < samples; i++) air.removeLast();
            for (int i = 0; i < samples; i++) air.add(frame[i]);
            played += samples;
            return 0;
        }

        @Override
        public void start(long sinceNs) {}

        @Override
        public void probe() {}

        @Override
        public void stop() {}

        @Override
        public void rest() {}

        @Override
        public void close() {}
    }

    private static IntToDoubleFunction noise(double rms, double offset) {
        Random random = new Random(1);
        return i -> offset + rms * random.nextGaussian();
    }

    private static IntToDoubleFunction sine(int hertz, double peak) {
        return i -> peak * Math.sin(2 * Math.PI * hertz * i / 16_000);
    }

    static List<Arguments> rooms() {
        IntToDoubleFunction whistles =
                i -> sine(i / 3200 % 2 == 0 ? 1000 : 1500, 3277).applyAsDouble(i);
        return List.of(
                arguments(noise(0, 0), 0, BAD, "digital silence", UNTRIED),
                arguments(noise(0, -1), 0, BAD, "digital silence", UNTRIED),
                arguments(noise(0, -32_768), 0, BAD, "stuck at the value -32768", UNTRIED),
                arguments(sine(200, 50_000), 0, BAD, "clips", UNTRIED),
                arguments(noise(3.3, 2000), 0, UNTRIED, "-80 dBFS", UNTRIED),
                arguments(noise(3.3, 0), 0.002, UNTRIED, "-80 dBFS", UNTRIED), // crosstalk
                arguments(noise(328, 0), 0, OK, "-40 dBFS", UNTRIED),
                arguments(whistles, 0, OK, "-23 dBFS", UNTRIED),
                arguments(noise(33, 2000), 0.02, OK, "-60 dBFS", OK),
                arguments(noise(33, 0), 8, OK, "-60 dBFS", OK), // so near that the notes clip
                arguments(noise(0, 0), 1, OK, "dBFS", OK));
    }

    @ParameterizedTest
    @MethodSource("rooms")
    void okIsSaidOnlyOfWhatWasHeard(
            IntToDoubleFunction sound,
            double coupling,
            Finding.Verdict microphone,
            String text,
            Finding.Verdict speaker) {
        Room room = new Room(sound, coupling);
        SoundCheck check = new SoundCheck(() -> room, () -> room);
        assertThat(SoundFindings.microphone("It", check).verdict()).isEqualTo(microphone);
        assertThat(SoundFindings.microphone("It", check).text()).contains(text);
        assertThat(SoundFindings.speaker("It", check).verdict()).isEqualTo(speaker);
    }

    @Test
    void theNotesArePlayedEvenWithNoMicrophone() {
        Room room = new Room(noise(0, 0), 1);
        SoundCheck check = new SoundCheck(
                () -> {
                    throw new AudioException("There is none.");
                },
                () -> room);
        assertThat(room.played).isGreaterThan(Pcm.RATE);
        assertThat(SoundFindings.microphone("It", check).verdict()).isEqualTo(BAD);
        assertThat(SoundFindings.speaker("It", check).verdict()).isEqualTo(UNTRIED);
    }
}
