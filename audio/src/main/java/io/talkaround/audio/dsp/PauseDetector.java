package io.talkaround.audio.dsp;

import io.talkaround.audio.Pcm;
import java.util.Arrays;

/**
 * Finds the frames that can be left out without losing speech. It errs toward speech: a pause is sound that has stayed
 * at the noise floor in every band for longer than the closure of any stop consonant.
 */
public final class PauseDetector {
    private static final int HANGOVER_FRAMES = 10;
    private static final int RUSTLE_HANGOVER_FRAMES = 3;
    private static final int FLOOR_FRAMES = 75;

    // Powers are mean squares of 16-bit samples.
    private static final float INAUDIBLE = 6 * 6;
    private static final float FAINT = 100 * 100;
    private static final float LOUDEST_NOISE = 2000 * 2000;
    private static final float SPEECH_OVER_NOISE = 10;

    /** A real room is not quite steady. This near the floor is a rustle, and this far under the speech it is nothing. */
    private static final float RUSTLE_OVER_FLOOR = 5;

    private static final float SPEECH_OVER_RUSTLE = 3000;

    /** Voicing, formants and fricatives. Noise varies more in a narrower band, which so needs a wider margin. */
    private final Band[] bands = {new Band(450, 0.7, 4.5f), new Band(1700, 0.8, 2.8f), new Band(5000, 0.7, 2.2f)};

    private long frames;
    private int hangover;
    private float loudest;

    /** Starts a burst. */
    public void reset() {
        frames = 0;
        hangover = 0;
        loudest = 0;
        for (Band band : bands) band.reset();
    }

    /** Judges the next 20 ms. */
    public boolean isPause(short[] frame) {
        float power = 0;
        float overFloor = 0;
        Band.filter(frame, bands[0], bands[1], bands[2]);
        for (Band band : bands) {
            float inBand = band.power();
            float floor = band.floor(inBand, (int) (frames % FLOOR_FRAMES));
            overFloor = Math.max(overFloor, inBand / (band.margin * floor));
            power += inBand;
        }
        frames++;
        loudest = Math.max(loudest, power);
        // A held vowel or a test tone is its own floor: only what is faint, or well under the speech, is noise.
        boolean noise = power < FAINT || (power < LOUDEST_NOISE && power * SPEECH_OVER_NOISE < loudest);
        if (power > INAUDIBLE && (!noise || frames == 1 || overFloor > RUSTLE_OVER_FLOOR)) {
            hangover = HANGOVER_FRAMES;
            return false;
        }
        if (power > INAUDIBLE && overFloor > 1 && power * SPEECH_OVER_RUSTLE > loudest) {
            hangover = Math.max(hangover, RUSTLE_HANGOVER_FRAMES);
            return false;
        }
        if (hangover == 0) return true;
        hangover--;
        return false;
    }

    /** A second-order band-pass filter, and the least power that it has passed lately. */
    private static final class Band {
        /** Keeps the filter's state out of the denormal numbers, which are slow, during digital silence. */
        private static final float BIAS = 1e-3f;

        final float margin;
        private final float gain;
        private final float a1;
        private final float a2;
        private final float[] recent = new float[FLOOR_FRAMES];
        private float w1;
        private float w2;
        private float sum;

        Band(double centreHz, double q, float margin) {
            double omega = 2 * Math.PI * centreHz / Pcm.RATE;
            double alpha = Math.sin(omega) / (2 * q);
            gain = (float) (alpha / (1 + alpha));
            a1 = (float) (-2 * Math.cos(omega) / (1 + alpha));
            a2 = (float) ((1 - alpha) / (1 + alpha));
            this.margin = margin;
            reset();
        }

        void reset() {
            w1 = 0;
            w2 = 0;
            Arrays.fill(recent, Float.MAX_VALUE);
        }

        /** Side by side, since each filter alone would wait for its own last sample. */
        static void filter(short[] frame, Band low, Band middle, Band high) {
            low.sum = middle.sum = high.sum = 0;
            for (int i = 0; i < Pcm.FRAME_SAMPLES; i++) {
                float sample = frame[i] + BIAS;
                float l = sample - low.a2 * low.w2 - low.a1 * low.w1;
                float m = sample - middle.a2 * middle.w2 - middle.a1 * middle.w1;
                float h = sample - high.a2 * high.w2 - high.a1 * high.w1;
                low.shift(l);
                middle.shift(m);
                high.shift(h);
            }
        }

        private void shift(float w) {
            float out = w - w2;
            sum += out * out;
            w2 = w1;
            w1 = w;
        }

        float power() {
            return sum * gain * gain / Pcm.FRAME_SAMPLES;
        }

        float floor(float power, int slot) {
            recent[slot] = power;
            float least = power;
            for (float earlier : recent) {
                if (earlier < least) least = earlier;
            }
            return Math.max(least, INAUDIBLE / 3);
        }
    }
}
