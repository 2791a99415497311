package io.talkaround.hil.bench;

import org.jspecify.annotations.Nullable;

/**
 * One result.
 *
 * @param name stays the same from release to release
 * @param limit the most that the target allows, or with {@code isLeast} the least; null for a figure that only explains another
 */
record Figure(
        String name, double value, String unit, @Nullable Double limit, boolean isLeast) {
    Figure(String name, double value, String unit) {
        this(name, value, unit, null, false);
    }

    Figure atMost(double most) {
        return new Figure(name, value, unit, most, false);
    }

    Figure atLeast(double least) {
        return new Figure(name, value, unit, least, true);
    }

    boolean isMet() {
        return limit == null || (isLeast ? value >= limit : value <= limit);
    }
}
