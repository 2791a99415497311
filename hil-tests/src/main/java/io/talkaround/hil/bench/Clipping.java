package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A burst that begins with one whistle at the press, and ends with another at the release. The first starts the call. */
final class Clipping implements Measurement {
    private static final int FIRST_HZ = 2500, LAST_HZ = 3100;
    private static final int WHISTLE = Pcm.RATE * 15 / 100, BURST = 2 * Pcm.RATE;
    private static final int MILLISECOND = Pcm.RATE / 1000, WINDOW = 10 * MILLISECOND;

    /** What the codec's state, which differs between the two, can do to the edges of a whistle. */
    private static final double RESOLUTION_MS = 3;

    @Override
    public List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException {
        short[] said = Arrays.copyOf(bench.speech, BURST);
        for (int i = 0; i < WHISTLE; i++) {
            said[i] = (short) (9000 * Math.sin(phase(FIRST_HZ, i)));
            said[BURST - WHISTLE + i] = (short) (9000 * Math.sin(phase(LAST_HZ, i)));
        }
        Sounds.write(bench.microphone, said);
        short[] whole = Sounds.throughCodec(said);

        Path file = bench.folder.resolve("heard.wav");
        Pair pair = bench.pair(false, Workbench.UNPROCESSED, "--speaker", file.toString());
        int bursts = bench.times(8);
        List<Long> pressesNs = new ArrayList<>();
        for (int i = 0; i < bursts; i++) {
            pressesNs.add(pair.press());
            TimeUnit.NANOSECONDS.sleep(pressesNs.get(i) + BURST * Pcm.SAMPLE_NS + 1_000_000 - System.nanoTime());
            pair.release();
            TimeUnit.SECONDS.sleep(1);
        }
        Recording heard = Recording.ofSpeaker(pair.listener(), file);
        int[] worst = {0, 0};
        for (long pressNs : pressesNs) {
            int at = (int) ((pressNs - heard.originNs()) / Pcm.SAMPLE_NS);
            short[] burst = Arrays.copyOfRange(heard.sound(), at, at + BURST + Pcm.RATE);
            for (int end = 0; end < 2; end++) {
                int hertz = end == 0 ? FIRST_HZ : LAST_HZ;
                worst[end] = Math.max(worst[end], milliseconds(hertz, whole) - milliseconds(hertz, burst));
            }
        }
        return List.of(
                new Figure("lost-at-start-max", worst[0], "ms").atMost(RESOLUTION_MS),
                new Figure("lost-at-end-max", worst[1], "ms").atMost(RESOLUTION_MS));
    }

    private static double phase(int hertz, int sample) {
        return 2 * Math.PI * hertz * sample / Pcm.RATE;
    }

    /** For how long the sound has that pitch, at a tenth of the whistle's level or more. */
    private static int milliseconds(int hertz, short[] sound) {
        int count = 0;
        for (int at = 0; at + WINDOW <= sound.length; at += MILLISECOND) {
            double inPhase = 0, across = 0, energy = 0;
            for (int i = 0; i < WINDOW; i++) {
                inPhase += sound[at + i] * Math.cos(phase(hertz, i));
                across += sound[at + i] * Math.sin(phase(hertz, i));
                energy += Math.pow(sound[at + i], 2);
            }
            double amplitude = 2 * Math.hypot(inPhase, across) / WINDOW;
            if (amplitude > 900 && amplitude * amplitude * WINDOW / 2 > 0.5 * energy) count++;
        }
        return count;
    }
}
