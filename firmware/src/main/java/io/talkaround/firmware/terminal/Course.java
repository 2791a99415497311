package io.talkaround.firmware.terminal;

import io.talkaround.protocol.common.Position;
import java.util.List;

/**
 * The way from one place to another along a great circle. A sphere is within 0.6 % of WGS 84.
 *
 * @param degrees at the start, clockwise from true north
 */
record Course(double metres, double degrees) {
    private static final List<String> POINTS = List.of("N", "NE", "E", "SE", "S", "SW", "W", "NW");

    static Course between(Position from, Position to) {
        return new Course(from.metresTo(to), from.bearingTo(to));
    }

    /** At most 16 cells: "1.2 km 045° NE". */
    String words() {
        long whole = Math.round(metres), tenths = Math.round(metres / 100);
        if (whole == 0) return "0 m";
        String far = whole < 1000
                ? whole + " m"
                : tenths < 1000 ? tenths / 10 + "." + tenths % 10 + " km" : Math.round(metres / 1000) + " km";
        return far + " " + digits(Math.round(degrees) % 360, 3) + "° " + POINTS.get((int) Math.round(degrees / 45) % 8);
    }

    /** To about a metre, in at most 20 cells: "48.13712N 11.57539E". */
    static String wordsFor(Position place) {
        return angle(place.latitude(), 'N', 'S') + " " + angle(place.longitude(), 'E', 'W');
    }

    private static String angle(double degrees, char positive, char negative) {
        long units = Math.round(Math.abs(degrees) * 100_000);
        return units / 100_000 + "." + digits(units % 100_000, 5) + (degrees < 0 ? negative : positive);
    }

    static String digits(long number, int atLeast) {
        String digits = Long.toString(number);
        return "0".repeat(Math.max(0, atLeast - digits.length())) + digits;
    }
}
