package io.talkaround.hal.motion;

import java.util.List;

/** One direction along an axis of the board. */
public record Axis(int index, int sign) {
    public static final List<String> NAMES = List.of("x", "y", "z", "-x", "-y", "-z");

    /** One of {@link #NAMES}. */
    public static Axis named(String name) {
        int place = NAMES.indexOf(name);
        return new Axis(place % 3, place < 3 ? 1 : -1);
    }

    /** The share of a vector that lies this way. */
    public double of(double[] vector) {
        return sign * vector[index];
    }
}
