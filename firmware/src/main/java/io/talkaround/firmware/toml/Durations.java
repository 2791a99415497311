package io.talkaround.firmware.toml;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as a file writes them: "40ms", "1.5s", "5min", "2h". */
public final class Durations {
    private static final Pattern TIME =
            Pattern.compile(" *(\\d{1,10}(?:\\.\\d{1,9})?)\\h*(ms|s|min|h) *", Pattern.CASE_INSENSITIVE);

    /** Largest first. */
    private enum Unit {
        H(3_600_000),
        MIN(60_000),
        S(1_000),
        MS(1);

        private final long millis;

        Unit(long millis) {
            this.millis = millis;
        }
    }

    private Durations() {}

    /** The time in the largest unit that needs no fraction. */
    public static String format(Duration time) {
        for (Unit unit : Unit.values()) {
            if (time.toMillis() % unit.millis == 0) {
                return time.toMillis() / unit.millis + unit.name().toLowerCase(Locale.ROOT);
            }
        }
        throw new AssertionError("a millisecond divides every time");
    }

    /** Throws with the rest of a sentence that starts with the text. */
    public static Duration parse(String text, Duration min, Duration max) {
        Matcher time = TIME.matcher(text);
        if (!time.matches()) {
            throw new IllegalArgumentException(
                    "is not a time. Write a number and one of the units ms, s, min and h, such as \"40ms\" or \"1.5s\".");
        }
        Unit unit = Unit.valueOf(time.group(2).toUpperCase(Locale.ROOT));
        BigDecimal millis = new BigDecimal(time.group(1)).multiply(BigDecimal.valueOf(unit.millis));
        if (millis.longValue() < min.toMillis() || millis.longValue() > max.toMillis()) {
            throw new IllegalArgumentException("is out of range. Use " + format(min) + " to " + format(max) + ".");
        }
        if (millis.stripTrailingZeros().scale() > 0) {
            throw new IllegalArgumentException("is finer than a millisecond. Round it.");
        }
        return Duration.ofMillis(millis.longValue());
    }
}
