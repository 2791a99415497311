package io.talkaround.hil.bench;

import org.jspecify.annotations.Nullable;

/**
 * One result.
 *
 * @param name stays the same from release to release
 * @param limit the most that the target allows; null for a figure that only explains another
 */
record Figure(
        String name, double value, String unit, @Nullable Double limit) {
    Figure(String name, double value, String unit) {
        this(name, value, unit, null);
    }

    Figure atMost(double most) {
        return new Figure(name, value, unit, most);
    }

    boolean isMet() {
        return limit == null || value <= limit;
    }
}
