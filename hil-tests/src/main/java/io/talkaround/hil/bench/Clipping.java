package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.dsp.RumbleFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A burst that begins with one whistle at the press, and ends with another at the release. The first starts the call. The
 * codec is exact, so the end is looked for sample by sample. A hum keeps any pause from being left out, which would
 * change the decoder's state.
 */
final class Clipping implements Measurement {
    private static final int FIRST_HZ = 2500, LAST_HZ = 3100;
    private static final int WHISTLE = Pcm.RATE * 15 / 100, BURST = 2 * Pcm.RATE;
    private static final int MILLISECOND = Pcm.RATE / 1000, WINDOW = 10 * MILLISECOND;
    private static final int HUM_HZ = 450, RUN = 2 * MILLISECOND;

    /** What the codec's state, which differs between the two, can do to the edges of a whistle. */
    private static final double RESOLUTION_MS = 3;

    @Override
    public List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException {
        short[] said = Arrays.copyOf(bench.speech, BURST);
        for (int i = 0; i < WHISTLE; i++) {
            said[i] = (short) (9000 * Math.sin(phase(FIRST_HZ, i)));
            said[BURST - WHISTLE + i] = (short) (9000 * Math.sin(phase(LAST_HZ, i)));
        }
        for (int i = WHISTLE; i < BURST - WHISTLE; i++)
            said[i] = (short) (said[i] / 2.0 + 5000 * Math.sin(phase(HUM_HZ, i)));
        Sounds.write(bench.microphone, said);
        short[] whole = Sounds.throughCodec(filtered(said));

        Path file = bench.folder.resolve("heard.wav");
        Pair pair = bench.pair(false, Workbench.UNPROCESSED, "--speaker", file.toString());
        int bursts = bench.times(8);
        List<Long> pressesNs = new ArrayList<>();
        Samples opening = new Samples();
        for (int i = 0; i < bursts; i++) {
            pressesNs.add(pair.press());
            long saidNs = pair.talker().status().number("microphone", "origin-ns");
            opening.add(saidNs - pressesNs.get(i));
            long endNs = saidNs + BURST * Pcm.SAMPLE_NS;
            while (System.nanoTime() - endNs < 0) LockSupport.parkNanos(endNs - System.nanoTime());
            pair.release();
            TimeUnit.SECONDS.sleep(1);
        }
        Recording heard = Recording.ofSpeaker(pair.listener(), file);
        int atStart = 0, atEnd = 0;
        for (long pressNs : pressesNs) {
            int at = (int) ((pressNs - heard.originNs()) / Pcm.SAMPLE_NS);
            short[] burst = Arrays.copyOfRange(heard.sound(), at, at + BURST + Pcm.RATE);
            atStart = Math.max(atStart, milliseconds(FIRST_HZ, whole) - milliseconds(FIRST_HZ, burst));
            atEnd = Math.max(atEnd, samplesMissingAtEnd(Arrays.copyOf(whole, BURST + AmrWb.DELAY_SAMPLES), burst));
        }
        return List.of(
                new Figure("lost-at-start-max", atStart, "ms").atMost(RESOLUTION_MS),
                new Figure("lost-at-end-max", (double) atEnd / MILLISECOND, "ms").atMost(0),
                opening.percentile("press-to-microphone", 50),
                opening.percentile("press-to-microphone", 100));
    }

    /** With the frame of silence that brings the end out of the codec. */
    private static short[] filtered(short[] said) {
        RumbleFilter rumble = new RumbleFilter();
        short[] all = Arrays.copyOf(said, said.length + Pcm.FRAME_SAMPLES);
        for (int at = 0; at < all.length; at += Pcm.FRAME_SAMPLES) {
            short[] frame = Sounds.frame(all, at);
            rumble.process(frame);
            System.arraycopy(frame, 0, all, at, frame.length);
        }
        return all;
    }

    /** How many samples follow the last run of them that was heard exactly as expected. */
    static int samplesMissingAtEnd(short[] expected, short[] heard) {
        for (int end = expected.length; end >= RUN; end--) {
            for (int at = 0; at + RUN <= heard.length; at++) {
                if (Arrays.equals(expected, end - RUN, end, heard, at, at + RUN)) return expected.length - end;
            }
        }
        return expected.length;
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
