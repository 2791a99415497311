package io.talkaround.hal.motion;

import java.time.Duration;
import java.util.function.Consumer;

/**
 * Judges from accelerations whether the wearer is down. It looks at each sample for a fall, and at each second's mean and
 * spread for tilt and stillness. Its time is that of the samples. It allocates nothing.
 */
public final class ManDown implements Accelerometer.Listener {
    /** A time of zero turns its sign off. */
    public record Limits(int tiltDegrees, Duration tiltFor, Duration stillFor, boolean fall) {
        public static final Limits DEFAULTS = new Limits(60, Duration.ofSeconds(30), Duration.ofMinutes(2), true);

        /** For how long that sign has lasted when it is first given. */
        public Duration timeOf(Sign sign) {
            return switch (sign) {
                case TILT -> tiltFor;
                case STILLNESS -> stillFor;
                case FALL -> Duration.ZERO;
            };
        }
    }

    public enum Sign {
        TILT,
        STILLNESS,
        FALL
    }

    /** A runner is off the ground for up to 0.2 s at each step, and a fall from standing takes 0.3 s or more. */
    private static final double FALLING_G = 0.6, FALL_SECONDS = 0.26;

    /** A fall counts if the wearer then lies or keeps still for these times. One who has jumped walks on. */
    private static final double AFTERMATH_SECONDS = 15, LYING_SECONDS = 2, STUNNED_SECONDS = 5;

    /** Above a sensor's noise and a wearer's breathing. */
    private static final double STILL_G = 0.04;

    /** One who lies and stirs has not got up. */
    private static final double UPRIGHT_SECONDS = 2;

    /** No wearer feels less or more than this for seconds on end. */
    private static final double LEAST_G = 0.4, MOST_G = 3, ABSURD_SECONDS = 4;

    /** A few slow readings may all catch a runner in the air. */
    private static final int ABSURD_SAMPLES = 60;

    private final Limits limits;
    private final Axis up;
    private final double uprightCosine;
    private final Consumer<Sign> onSign;
    private final double[] sum = new double[3], mean = new double[3];
    private double squares, sizes, elapsed;
    private int samples;
    private long absurdSamples;
    private double falling, aftermath, tilted, upright, still, absurd;

    /** Tilt and stillness are given again each second while they last. */
    public ManDown(Limits limits, Axis up, Consumer<Sign> onSign) {
        this.limits = limits;
        this.up = up;
        this.onSign = onSign;
        uprightCosine = Math.cos(Math.toRadians(limits.tiltDegrees()));
    }

    /** Whether the sensor has lately felt nothing like gravity. It gives no sign then. */
    public boolean isAbsurd() {
        return absurd >= ABSURD_SECONDS && absurdSamples >= ABSURD_SAMPLES;
    }

    @Override
    public void onSample(double[] g, double seconds) {
        double square = g[0] * g[0] + g[1] * g[1] + g[2] * g[2];
        // One slow reading says nothing of how long the weight was gone.
        falling = square < FALLING_G * FALLING_G && seconds < FALL_SECONDS / 2 ? falling + seconds : 0;
        if (falling >= FALL_SECONDS && limits.fall()) aftermath = AFTERMATH_SECONDS;
        for (int axis = 0; axis < 3; axis++) sum[axis] += g[axis];
        squares += square;
        sizes += Math.sqrt(square);
        samples++;
        elapsed += seconds;
        if (elapsed < 0.999) return;
        judge(elapsed);
        sum[0] = sum[1] = sum[2] = squares = sizes = elapsed = 0;
        samples = 0;
    }

    private void judge(double seconds) {
        double meanSquare = 0, shift = 0;
        for (int axis = 0; axis < 3; axis++) {
            double now = sum[axis] / samples;
            meanSquare += now * now;
            shift += (now - mean[axis]) * (now - mean[axis]);
            mean[axis] = now;
        }
        boolean plausible = sizes / samples >= LEAST_G && sizes / samples <= MOST_G;
        absurd = plausible ? 0 : absurd + seconds;
        absurdSamples = plausible ? 0 : absurdSamples + samples;
        if (isAbsurd()) aftermath = tilted = still = 0;
        if (!plausible) return;

        boolean leans = up.of(mean) < uprightCosine * Math.sqrt(meanSquare);
        upright = leans ? 0 : upright + seconds;
        if (leans) tilted += seconds;
        else if (upright > UPRIGHT_SECONDS) tilted = 0;
        still = squares / samples - meanSquare + shift < STILL_G * STILL_G ? still + seconds : 0;

        if (aftermath > 0 && ((leans && tilted >= LYING_SECONDS) || still >= STUNNED_SECONDS)) {
            aftermath = 0;
            onSign.accept(Sign.FALL);
        }
        aftermath = Math.max(0, aftermath - seconds);
        if (leans && hasLasted(tilted, limits.tiltFor())) onSign.accept(Sign.TILT);
        if (hasLasted(still, limits.stillFor())) onSign.accept(Sign.STILLNESS);
    }

    private static boolean hasLasted(double seconds, Duration limit) {
        return !limit.isZero() && seconds * 1000 + 1 >= limit.toMillis();
    }
}
