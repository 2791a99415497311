package io.talkaround.audio.dsp;

import static io.talkaround.audio.Pcm.FRAME_SAMPLES;

import io.talkaround.audio.Pcm;

/**
 * Takes a microphone's offset, drift and mains hum out of its sound, with no delay. A filter alone would turn the
 * offset into a thump wherever the sound begins or ends. So digital silence counts as no sound at all, and what follows
 * it is measured from its own level.
 */
public final class RumbleFilter {
    /** A converter clicks as it starts, and a resampler takes this long to reach the offset. */
    private static final int WAKING_SAMPLES = 96;

    /** A device may deliver zeros for so long before it starts. */
    private static final int WAKES_WITHIN_FRAMES = 10;

    private static final int FADE_IN_SAMPLES = 96;
    /** The mean step between samples, above which a sound is more than a quiet room. */
    private static final int ROUGH = 30;

    private static final int LEVEL_SAMPLES = 64;
    private static final int SHORTEST_SILENCE = 8;
    private static final double FADE_OUT = 0.9;

    /** Lifts any sample to where a cast rounds down. Math.round would be a third of the filter's work. */
    private static final int ABOVE_ZERO = 1 << 20;

    private final Section drift = Section.highPass(30), hum50 = Section.notch(50), hum60 = Section.notch(60);

    private long frames;
    private int awake;
    private boolean running;
    private double level;
    private double last;

    /** Starts a burst. */
    public void reset() {
        frames = 0;
        awake = 0;
        running = false;
        last = 0;
    }

    /** Filters 20 ms in place. */
    public void process(short[] frame) {
        if (awake == 0 && (frames++ == WAKES_WITHIN_FRAMES || beginsWithSpeech(frame)))
            awake = WAKING_SAMPLES + FADE_IN_SAMPLES;
        boolean oneSided = isOneSided(frame);
        for (int i = 0; i < FRAME_SAMPLES; i++) {
            if (frame[i] == 0 && (!running || beginsSilence(frame, i, oneSided))) {
                running = false;
                if (awake > 0 && awake < WAKING_SAMPLES) awake++;
                last = Math.abs(last) < 1 ? 0 : last * FADE_OUT;
            } else if (awake < WAKING_SAMPLES) {
                awake++;
            } else {
                if (!running) restart(frame, i);
                if (awake < WAKING_SAMPLES + FADE_IN_SAMPLES) awake++;
                last = hum60.filter(hum50.filter(drift.filter(frame[i] - level)));
                if (awake < WAKING_SAMPLES + FADE_IN_SAMPLES) last = last * (awake - WAKING_SAMPLES) / FADE_IN_SAMPLES;
            }
            frame[i] = Pcm.saturate((int) (last + (ABOVE_ZERO + 0.5)) - ABOVE_ZERO);
        }
    }

    /** Speech goes on after its first milliseconds, and unlike a click keeps to the same range. None of it is muted. */
    private static boolean beginsWithSpeech(short[] frame) {
        int start = 0;
        while (start < FRAME_SAMPLES && frame[start] == 0) start++;
        int rest = start + WAKING_SAMPLES;
        if (rest + LEVEL_SAMPLES > FRAME_SAMPLES) return false;
        int low = frame[rest], high = low, steps = 0;
        for (int i = rest + 1; i < FRAME_SAMPLES; i++) {
            low = Math.min(low, frame[i]);
            high = Math.max(high, frame[i]);
            steps += Math.abs(frame[i] - frame[i - 1]);
        }
        for (int i = start; i < rest; i++) {
            if (frame[i] > high + (high - low) || frame[i] < low - (high - low)) return false;
        }
        return steps > ROUGH * (FRAME_SAMPLES - rest);
    }

    /** Whether the offset is greater than the sound, which so never crosses zero. */
    private static boolean isOneSided(short[] frame) {
        boolean above = false, below = false;
        for (int i = 0; i < FRAME_SAMPLES && !(above && below); i++) {
            above |= frame[i] > 0;
            below |= frame[i] < 0;
        }
        return !(above && below);
    }

    private static boolean beginsSilence(short[] frame, int at, boolean oneSided) {
        for (int i = at; i < at + SHORTEST_SILENCE; i++) {
            if (i == FRAME_SAMPLES) return oneSided;
            if (frame[i] != 0) return false;
        }
        return true;
    }

    private void restart(short[] frame, int at) {
        int sum = 0, count = 0;
        for (int i = at; i < Math.min(FRAME_SAMPLES, at + LEVEL_SAMPLES); i++) {
            sum += frame[i];
            if (frame[i] != 0) count++;
        }
        level = (double) sum / count;
        drift.reset();
        hum50.reset();
        hum60.reset();
        running = true;
    }

    /** A second-order filter. Its poles lie so near 1 that floats would not do. */
    private static final class Section {
        /** Keeps the state out of the denormal numbers, which are slow, while the input is stuck at one value. */
        private static final double BIAS = 1e-9;

        private final double b0, b1, a1, a2;
        private double w1, w2;

        private Section(double b0, double b1, double omega, double q) {
            double alpha = Math.sin(omega) / (2 * q);
            this.b0 = b0 / (1 + alpha);
            this.b1 = b1 / (1 + alpha);
            a1 = -2 * Math.cos(omega) / (1 + alpha);
            a2 = (1 - alpha) / (1 + alpha);
        }

        static Section highPass(int hertz) {
            double omega = 2 * Math.PI * hertz / Pcm.RATE;
            return new Section((1 + Math.cos(omega)) / 2, -1 - Math.cos(omega), omega, Math.sqrt(0.5));
        }

        static Section notch(int hertz) {
            double omega = 2 * Math.PI * hertz / Pcm.RATE;
            return new Section(1, -2 * Math.cos(omega), omega, 2.5);
        }

        void reset() {
            w1 = 0;
            w2 = 0;
        }

        double filter(double sample) {
            double w = sample + BIAS - a1 * w1 - a2 * w2;
            double out = b0 * (w + w2) + b1 * w1;
            w2 = w1;
            w1 = w;
            return out;
        }
    }
}
