package io.talkaround.hil;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Files;

/**
 * Speech whose very first and last "syllables" are whistles. The radio leaves out pauses, so the heard sound cannot be
 * laid over the said one, but a whistle can be found wherever it falls.
 */
public final class MarkedSpeech {
    public static final long LENGTH_MS = 2000;
    private static final int FIRST_HZ = 2500;
    private static final int LAST_HZ = 3100;
    private static final int WHISTLE_MS = 150;
    private static final int WINDOW = 160;

    private MarkedSpeech() {}

    public static void write(Desk desk, String name, String soxFormat) throws Exception {
        desk.shell("""
                sox -n -r 16000 -b 16 first.wav synth 0.15 sine %s vol 0.3
                sox -n -r 16000 -b 16 last.wav synth 0.15 sine %s vol 0.3
                espeak-ng -w spoken.wav 'Engine two is on scene and pulling a line'
                sox spoken.wav -r 16000 words.wav gain -3 trim 0 1.7
                sox first.wav words.wav last.wav %s %s
                """.formatted(FIRST_HZ, LAST_HZ, soxFormat, name));
    }

    /** Half of each whistle has to be there, in order, with speech between: a loaded machine may drop a frame. */
    public static void assertHeardIn(Desk desk, String wav) throws Exception {
        desk.shell("sox " + wav + " -t raw -r 16000 -c 1 -b 16 -e signed -B heard.raw");
        ShortBuffer samples = ByteBuffer.wrap(Files.readAllBytes(desk.folder.resolve("heard.raw")))
                .asShortBuffer();
        StringBuilder heard = new StringBuilder();
        for (int at = 0; at + WINDOW <= samples.limit(); at += WINDOW) heard.append(classify(samples, at));
        int half = WHISTLE_MS / 10 / 2;
        assertThat(heard.toString())
                .as("each 10 ms of %s: First whistle, speech, Last whistle or silence", wav)
                .containsPattern("(F[^F]*+){%d}".formatted(half))
                .containsPattern("F([._]*+s){80,}[^L]*+(L[^L]*+){%d}".formatted(half));
    }

    private static char classify(ShortBuffer samples, int at) {
        double energy = 0;
        for (int i = 0; i < WINDOW; i++) energy += Math.pow(samples.get(at + i), 2);
        if (energy < WINDOW * 100 * 100) return '.';
        if (energyAt(FIRST_HZ, samples, at) > 0.6 * energy) return 'F';
        return energyAt(LAST_HZ, samples, at) > 0.6 * energy ? 'L' : 's';
    }

    private static double energyAt(int hz, ShortBuffer samples, int at) {
        double re = 0;
        double im = 0;
        for (int i = 0; i < WINDOW; i++) {
            re += samples.get(at + i) * Math.cos(2 * Math.PI * hz * i / 16_000);
            im += samples.get(at + i) * Math.sin(2 * Math.PI * hz * i / 16_000);
        }
        return 2 * (re * re + im * im) / WINDOW;
    }
}
