package io.talkaround.hil.bench;

import io.talkaround.audio.Pcm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Estimates how many words of a rhyme test a listener would get right, by ABC-MRT16 (S. Voran, ICASSP 2017). One list
 * has six words that differ in one consonant, each at the start of its own second.
 */
final class RhymeTest {
    static final int WORDS = 6;

    // Windows of 10.7 ms that overlap by three quarters, and so bins 93.75 Hz apart.
    private static final int WINDOW = 171, HOP = 43, TRANSFORM = 256, BINS = 86;
    private static final int ALIGN_FROM = 6, ALIGN_TO = 9;

    /** The first bin of each articulation band, and the end of the last. */
    private static final int[] BANDS = {
        3, 4, 6, 7, 9, 11, 13, 15, 17, 19, 21, 23, 26, 28, 31, 35, 40, 45, 52, 62, 76, BINS
    };

    private static final int VOTES = 16;
    private static final double CLEAR = 0.8;

    /** A word may be late, but the next cannot be there whole within this time. */
    private static final int SOUGHT = Pcm.RATE * 13 / 10;

    private static final double[] COS = new double[TRANSFORM], SIN = new double[TRANSFORM], HANN = new double[WINDOW];

    static {
        Arrays.setAll(COS, i -> Math.cos(2 * Math.PI * i / TRANSFORM));
        Arrays.setAll(SIN, i -> Math.sin(2 * Math.PI * i / TRANSFORM));
        Arrays.setAll(HANN, i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / WINDOW));
    }

    /** By word, bin and time. Each row has a mean of 0 and a length of 1. */
    private final List<double[][]> templates = new ArrayList<>();

    /** {@code lists} is one list after another. */
    RhymeTest(short[] lists) {
        for (int at = 0; at + Pcm.RATE <= lists.length; at += Pcm.RATE) {
            int length = Pcm.RATE;
            while (length > 2 * WINDOW && lists[at + length - 1] == 0) length--;
            double[][] template = spectra(lists, at, length);
            for (double[] row : template) normalise(row);
            templates.add(template);
        }
    }

    /** 1 is every word and 0 is guessing. */
    double score(short[] heard) {
        double right = IntStream.range(0, templates.size())
                .parallel()
                .mapToDouble(word -> rightVotes(word, spectra(heard, word * Pcm.RATE, SOUGHT)))
                .average()
                .orElse(0);
        return (right - 1.0 / WORDS) * WORDS / (WORDS - 1);
    }

    /** Each rank of the bands votes. Words that tie share the vote, so silence is a guess. */
    private double rightVotes(int word, double[][] heard) {
        double[][] ranked = new double[WORDS][];
        Arrays.setAll(ranked, i -> bandsByRank(templates.get(word - word % WORDS + i), heard));
        double right = 0;
        for (int rank = 0; rank < VOTES; rank++) {
            int at = BANDS.length - 2 - rank;
            double own = ranked[word % WORDS][at];
            if (Arrays.stream(ranked).allMatch(bands -> bands[at] <= own))
                right += 1.0
                        / Arrays.stream(ranked)
                                .filter(bands -> bands[at] >= own)
                                .count();
        }
        return right / VOTES;
    }

    /** How late each word is that comes through clearly, to within 3 ms. */
    Samples delays(short[] heard) {
        Samples delays = new Samples();
        for (int word = 0; word < templates.size(); word++) {
            double[][] template = templates.get(word), spectra = spectra(heard, word * Pcm.RATE, SOUGHT);
            int shift = bestShift(template, spectra);
            if (correlation(template, spectra, shift, ALIGN_FROM, ALIGN_TO) > CLEAR)
                delays.add(Pcm.SAMPLE_NS * shift * HOP);
        }
        return delays;
    }

    private static int bestShift(double[][] template, double[][] heard) {
        int best = 0;
        double most = Double.NEGATIVE_INFINITY;
        for (int shift = 0; shift + template[0].length <= heard[0].length; shift++) {
            double match = correlation(template, heard, shift, ALIGN_FROM, ALIGN_TO);
            if (match > most) {
                most = match;
                best = shift;
            }
        }
        return best;
    }

    private static double[] bandsByRank(double[][] template, double[][] heard) {
        int best = bestShift(template, heard);
        double[] bands = new double[BANDS.length - 1];
        for (int i = 0; i < bands.length; i++)
            bands[i] = Math.max(0, correlation(template, heard, best, BANDS[i], BANDS[i + 1]));
        Arrays.sort(bands);
        return bands;
    }

    /** Over time, and averaged over those bins. */
    private static double correlation(double[][] template, double[][] heard, int shift, int fromBin, int toBin) {
        double total = 0;
        for (int bin = fromBin; bin < toBin; bin++) {
            double sum = 0, squares = 0, product = 0;
            for (int t = 0; t < template[bin].length; t++) {
                double value = heard[bin][shift + t];
                sum += value;
                squares += value * value;
                product += value * template[bin][t];
            }
            double spread = squares - sum * sum / template[bin].length;
            if (spread > 1e-6) total += product / Math.sqrt(spread);
        }
        return total / (toBin - fromBin);
    }

    private static void normalise(double[] row) {
        double mean = Arrays.stream(row).average().orElse(0);
        double length = Math.sqrt(
                Arrays.stream(row).map(value -> (value - mean) * (value - mean)).sum());
        Arrays.setAll(row, t -> length == 0 ? 0 : (row[t] - mean) / length);
    }

    /** Magnitudes to the power 0.6, which is how loud they sound. */
    private static double[][] spectra(short[] sound, int from, int length) {
        double[][] spectra = new double[BINS][(length - WINDOW) / HOP + 1];
        double[] re = new double[TRANSFORM], im = new double[TRANSFORM];
        for (int t = 0; t < spectra[0].length; t++) {
            Arrays.fill(re, 0);
            Arrays.fill(im, 0);
            for (int i = 0, at = from + t * HOP; i < WINDOW && at < sound.length; i++, at++)
                re[Integer.reverse(i) >>> 24] = HANN[i] * sound[at];
            butterflies(re, im);
            for (int bin = 0; bin < BINS; bin++) {
                int nearest = 3 * bin / 2;
                spectra[bin][t] = Math.pow(re[nearest] * re[nearest] + im[nearest] * im[nearest], 0.3);
            }
        }
        return spectra;
    }

    /** The Fourier transform of samples that stand in bit-reversed order. */
    private static void butterflies(double[] re, double[] im) {
        for (int half = 1; half < TRANSFORM; half *= 2) {
            for (int k = 0; k < half; k++) {
                double cos = COS[k * TRANSFORM / 2 / half], sin = SIN[k * TRANSFORM / 2 / half];
                for (int a = k, b = k + half; b < TRANSFORM; a += 2 * half, b += 2 * half) {
                    double turnedRe = re[b] * cos + im[b] * sin, turnedIm = im[b] * cos - re[b] * sin;
                    re[b] = re[a] - turnedRe;
                    im[b] = im[a] - turnedIm;
                    re[a] += turnedRe;
                    im[a] += turnedIm;
                }
            }
        }
    }
}
