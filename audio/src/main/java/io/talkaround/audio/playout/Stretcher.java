package io.talkaround.audio.playout;

import static io.talkaround.audio.Pcm.FRAME_SAMPLES;

import java.util.Arrays;

/**
 * Fills a wait or a loss by repeating the last pitch period, fading away. The library's own concealment would not do:
 * it is all but silent, and leaves the decoder in a state that muffles the next frames too.
 */
final class Stretcher {
    private static final int SHORTEST_PERIOD = 40;
    private static final int LONGEST_PERIOD = FRAME_SAMPLES;
    private static final int COMPARED = 160;
    private static final int FADE_SAMPLES = 8 * FRAME_SAMPLES;
    private static final int JOIN_SAMPLES = 48;

    private final short[] history = new short[2 * FRAME_SAMPLES];
    private int period = LONGEST_PERIOD;
    private int made;

    void reset() {
        Arrays.fill(history, (short) 0);
        made = 0;
    }

    /** Makes up so many samples, and returns that number. */
    int stretch(short[] pcm, int samples) {
        if (made == 0) period = findPeriod();
        for (int i = 0; i < samples; i++) pcm[i] = (short) continuation(made + i);
        made = Math.min(made + samples, FADE_SAMPLES);
        return samples;
    }

    /** Says the last period again, unless it is longer than {@code most}. Returns its length, or 0. */
    int repeatPeriod(short[] pcm, int most) {
        int length = findPeriod();
        return length > most ? 0 : stretch(pcm, length);
    }

    /** Notes a decoded frame, and smooths its start if it follows a stretch. */
    void follow(short[] pcm) {
        for (int i = 0; made > 0 && i < JOIN_SAMPLES; i++) {
            pcm[i] = (short) ((pcm[i] * i + continuation(made + i) * (JOIN_SAMPLES - i)) / JOIN_SAMPLES);
        }
        made = 0;
        System.arraycopy(history, FRAME_SAMPLES, history, 0, FRAME_SAMPLES);
        System.arraycopy(pcm, 0, history, FRAME_SAMPLES, FRAME_SAMPLES);
    }

    private int continuation(int at) {
        return history[history.length - period + at % period] * Math.max(0, FADE_SAMPLES - at) / FADE_SAMPLES;
    }

    /** The lag at which the latest sound differs least from what went before it. */
    private int findPeriod() {
        int best = LONGEST_PERIOD;
        int least = Integer.MAX_VALUE;
        for (int lag = LONGEST_PERIOD; lag >= SHORTEST_PERIOD; lag--) {
            int difference = 0;
            for (int i = history.length - COMPARED; i < history.length; i += 2) {
                difference += Math.abs(history[i] - history[i - lag]);
            }
            if (difference < least) {
                least = difference;
                best = lag;
            }
        }
        return best;
    }
}
