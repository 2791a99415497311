package io.talkaround.hil.motion;

/**
 * What a radio on the chest feels, in g, with y up and z forward. The traces are synthetic: sines and pulses with the
 * rhythm and size of the real thing. Each begins with a few steps.
 */
public enum Trace {
    WALKING,
    RUNNING,
    /** At work over a casualty, and bending right down for 6 s in every 20. */
    KNEELING,
    /** Down from a height of one metre, and on. */
    JUMPING,
    FALLING,
    /** Slowly down on the back, with no fall. */
    LYING,
    /** Upright against a wall, and only breathing. */
    SLUMPED;

    public static final double FIRST_STEPS_SECONDS = 2;

    public double[] at(double seconds) {
        double t = seconds - FIRST_STEPS_SECONDS;
        if (t < 0) return walking(seconds);
        double breath = 0.01 * wave(0.25, t);
        return switch (this) {
            case WALKING -> walking(seconds);
            case RUNNING -> {
                double step = t % 0.36, contact = 0.2;
                double load = step < contact ? Math.PI / 2 * 0.36 / contact * Math.sin(Math.PI * step / contact) : 0.05;
                yield leaning(12, load, 0.25 * wave(1.39, t));
            }
            case KNEELING ->
                t < 0.5
                        ? leaning(60 * t, 0.65, 0)
                        : leaning(
                                (t % 20 > 14 ? 75 : 40) + 5 * wave(0.3, t),
                                1 + 0.06 * wave(1.1, t),
                                0.04 * wave(0.4, t));
            case JUMPING -> t < 0.45 ? leaning(10, 0.05, 0) : t < 0.65 ? leaning(35, 3.2, 0) : walking(seconds);
            case FALLING -> t < 0.4 ? leaning(200 * t, 0.3, 0) : leaning(88, t < 0.5 ? 3.5 : 1 + breath, 0);
            case LYING -> leaning(-85 * Math.min(1, t / 3), 1 + breath, 0);
            case SLUMPED -> leaning(-20, 1 + breath, 0);
        };
    }

    private static double[] walking(double t) {
        return leaning(5 + 7 * wave(1.9, t + 0.1), 1 + 0.3 * wave(1.9, t), 0.1 * wave(0.95, t));
    }

    private static double[] leaning(double forwardDegrees, double load, double sway) {
        double angle = Math.toRadians(forwardDegrees);
        return new double[] {sway, load * Math.cos(angle), -load * Math.sin(angle)};
    }

    private static double wave(double hertz, double t) {
        return Math.sin(2 * Math.PI * hertz * t);
    }
}
