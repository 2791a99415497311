package io.talkaround.hal.gnss;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An RMC sentence with a valid fix. {@code utc} is null if its date cannot be right. */
public record Rmc(
        double latitude, double longitude, @Nullable Instant utc) {
    /** The day of this release: {@code project.build.outputTimestamp} in pom.xml. */
    public static final Instant RELEASED = Instant.parse("2026-12-20T00:00:00Z");

    private static final Pattern SENTENCE = Pattern.compile("\\$([A-Z][^$*]*)\\*(\\p{XDigit}{2})");
    private static final Pattern ANGLE = Pattern.compile("([0-9]{2,3})([0-5][0-9](?:\\.[0-9]{1,12})?)");
    private static final int MODE = 12;

    /** Two digits of year start at GPS's epoch, which is also what a receiver that knows nothing says. */
    private static final DateTimeFormatter TIME = new DateTimeFormatterBuilder()
            .appendPattern("ddMM")
            .appendValueReduced(ChronoField.YEAR, 2, 2, 1980)
            .appendPattern(" HHmmss")
            .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
            .toFormatter(Locale.ROOT)
            .withResolverStyle(ResolverStyle.STRICT);

    /** Whether the line is a sentence of any type with the right checksum. */
    public static boolean isSentence(String line) {
        Matcher sentence = SENTENCE.matcher(line);
        return sentence.matches()
                && sentence.group(1).chars().reduce(0, (sum, octet) -> sum ^ octet)
                        == Integer.parseInt(sentence.group(2), 16);
    }

    /** Null for anything else: another sentence, a damaged one, no fix, or a fix that was not measured. */
    public static @Nullable Rmc parse(String line) {
        if (!line.startsWith("RMC,", 3) || !isSentence(line)) return null;
        String[] fields = line.substring(0, line.length() - 3).split(",", -1);
        if (fields.length < 10 || !fields[2].equals("A")) return null;
        // Not valid, dead reckoning, typed in, simulated.
        if (fields.length > MODE && Set.of("N", "E", "M", "S").contains(fields[MODE])) return null;
        double latitude = degrees(fields[3], fields[4], "N", "S");
        double longitude = degrees(fields[5], fields[6], "E", "W");
        boolean onEarth = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
        return onEarth ? new Rmc(latitude, longitude, utc(fields[9], fields[1])) : null;
    }

    private static double degrees(String text, String side, String positive, String negative) {
        Matcher angle = ANGLE.matcher(text);
        if (!angle.matches() || !(side.equals(positive) || side.equals(negative))) return Double.NaN;
        double degrees = Integer.parseInt(angle.group(1)) + Double.parseDouble(angle.group(2)) / 60;
        return side.equals(positive) ? degrees : -degrees;
    }

    private static @Nullable Instant utc(String date, String time) {
        try {
            Instant utc = LocalDateTime.parse(date + " " + time, TIME).toInstant(ZoneOffset.UTC);
            return utc.isBefore(RELEASED) ? null : utc; // as after a week rollover
        } catch (DateTimeException malformed) {
            return null;
        }
    }
}
