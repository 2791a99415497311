package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.nio.file.Path;

/** Sound, and the {@link System#nanoTime} of its first sample. */
@SuppressWarnings("ArrayRecordComponent")
record Recording(short[] sound, long originNs) {
    private static final int PIECE = Pcm.RATE / 5;
    private static final int LONGEST_DELAY = Pcm.RATE * 2 / 5;
    private static final double LOUD = 500, ALIKE = 0.5;

    /** How late each piece was that could be found, and how many were looked for. */
    record Delays(Samples found, int pieces) {
        double percentMissing() {
            return 100 - 100.0 * found.count() / pieces;
        }
    }

    /** Switches the radio off. */
    static Recording ofSpeaker(RadioProcess radio, Path file) throws IOException, AudioException, InterruptedException {
        long originNs = radio.status().number("speaker", "origin-ns");
        radio.stop();
        return new Recording(Sounds.read(file), originNs);
    }

    /** Looks for each loud 200 ms of what was said between two times, by the correlation of the waves. */
    Delays delaysAfter(Recording said, int fromSeconds, int toSeconds) {
        Samples found = new Samples();
        int pieces = 0;
        for (int at = fromSeconds * Pcm.RATE; at + PIECE <= toSeconds * Pcm.RATE; at += PIECE) {
            double energy = product(said.sound, at, said.sound, at);
            if (energy < PIECE * LOUD * LOUD) continue;
            pieces++;
            int atOnce = at + (int) ((said.originNs - originNs) / Pcm.SAMPLE_NS);
            int best = -1;
            double likeness = ALIKE;
            for (int delay = 0; delay < LONGEST_DELAY && atOnce + delay + PIECE <= sound.length; delay++) {
                double match = product(said.sound, at, sound, atOnce + delay);
                if (match <= likeness * energy / 8) continue; // too faint to be worth weighing
                match /= Math.sqrt(energy * product(sound, atOnce + delay, sound, atOnce + delay));
                if (match > likeness) {
                    likeness = match;
                    best = delay;
                }
            }
            if (best >= 0) found.add(best * Pcm.SAMPLE_NS);
        }
        return new Delays(found, pieces);
    }

    private static double product(short[] one, int oneAt, short[] other, int otherAt) {
        long sum = 0;
        for (int i = 0; i < PIECE; i++) sum += (long) one[oneAt + i] * other[otherAt + i];
        return (double) sum;
    }
}
