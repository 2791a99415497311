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
        for (Band band : bands) {
            float inBand = band.power(frame);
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

        float power(short[] frame) {
            float sum = 0;
            float last = w1;
            float beforeLast = w2;
            for (int i = 0; i < Pcm.FRAME_SAMPLES; i++) {
                float w = frame[i] + BIAS - a2 * beforeLast - a1 * last;
                sum += (w - beforeLast) * (w - beforeLast);
                beforeLast = last;
                last = w;
            }
            w1 = last;
            w2 = beforeLast;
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
