package io.talkaround.hil.realtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Looks for speech in a recording, piece by piece, by the way its spectrum moves. Gain, the codec and a jitter buffer
 * that shifts the pieces leave that alone; other words, tones and noise do not have it.
 */
final class Likeness {
    private static final int WINDOW = 400, HOP = 80; // 25 ms, every 5 ms
    private static final int BANDS = 60;
    private static final double BAND_HZ = 62.5, SAMPLE_HZ = 16_000;
    private static final int PIECE = 40; // hops
    private static final double SAME = 0.75;

    private Likeness() {}

    /** The share of the pieces of {@code said} with speech in them that are somewhere in {@code heard}. */
    static int percentFound(short[] said, short[] heard) {
        double[][] original = spectrogram(said);
        double[][] recording = spectrogram(heard);
        List<double[]> pieces = new ArrayList<>();
        for (int at = 0; at + PIECE <= original.length; at += PIECE / 2) pieces.add(movement(original, at));
        double strongest =
                pieces.stream().mapToDouble(piece -> dot(piece, piece)).max().orElse(0);
        pieces.removeIf(piece -> dot(piece, piece) <= strongest / 20);
        int all = pieces.size();
        for (int at = 0; at + PIECE <= recording.length; at++) {
            double[] here = movement(recording, at);
            double energy = dot(here, here);
            if (energy > 0) pieces.removeIf(piece -> dot(piece, here) > SAME * Math.sqrt(energy * dot(piece, piece)));
        }
        return all == 0 ? 0 : 100 * (all - pieces.size()) / all;
    }

    /** A piece, less the mean of each band and then of each instant, so that neither timbre nor rhythm alone counts. */
    private static double[] movement(double[][] spectrogram, int start) {
        double[] piece = new double[PIECE * BANDS];
        for (int band = 0; band < BANDS; band++) {
            double sum = 0;
            for (int i = 0; i < PIECE; i++) sum += spectrogram[start + i][band];
            for (int i = 0; i < PIECE; i++) piece[i * BANDS + band] = spectrogram[start + i][band] - sum / PIECE;
        }
        for (int at = 0; at < piece.length; at += BANDS) {
            double sum = 0;
            for (int band = 0; band < BANDS; band++) sum += piece[at + band];
            for (int band = 0; band < BANDS; band++) piece[at + band] -= sum / BANDS;
        }
        return piece;
    }

    /** The root of each band's magnitude, by Goertzel's recurrence under a Hann window. */
    private static double[][] spectrogram(short[] samples) {
        double[] hann = new double[WINDOW];
        Arrays.setAll(hann, i -> 1 - Math.cos(2 * Math.PI * i / WINDOW));
        double[][] all = new double[Math.max(0, (samples.length - WINDOW) / HOP)][BANDS];
        for (int band = 0; band < BANDS; band++) {
            double k = 2 * Math.cos(2 * Math.PI * (band + 3) * BAND_HZ / SAMPLE_HZ);
            for (int hop = 0; hop < all.length; hop++) {
                double last = 0;
                double before = 0;
                for (int i = 0; i < WINDOW; i++) {
                    double next = samples[hop * HOP + i] * hann[i] + k * last - before;
                    before = last;
                    last = next;
                }
                all[hop][band] = Math.pow(Math.max(0, last * last + before * before - k * last * before), 0.25);
            }
        }
        return all;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) sum += a[i] * b[i];
        return sum;
    }
}
