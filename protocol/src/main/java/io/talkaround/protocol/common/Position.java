package io.talkaround.protocol.common;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A place on WGS 84, in degrees north and east. */
public record Position(double latitude, double longitude) {
    private static final double EARTH_RADIUS_M = 6_371_008.8;
    private static final int SIGN = 1 << 23, CIRCLE = 1 << 24;
    private static final Pattern TIMESTAMP = Pattern.compile("<timestamp>([0-9][^<]{0,40})<");
    private static final Pattern COORDINATES = Pattern.compile(
            "<latitude>(-?[0-9]{1,2}(?:\\.[0-9]{1,12})?)</latitude>\\s{0,80}<longitude>(-?[0-9]{1,3}(?:\\.[0-9]{1,12})?)<");

    /**
     * The content of the User location element (TS 24.379 15.2.12). Its coding is unverified: this is the LocationInfo
     * structure of TS 29.199-09 as XML.
     */
    public Octets toUserLocation(Instant at) {
        return Octets.of(String.format(
                Locale.ROOT,
                "<LocationInfo><latitude>%.6f</latitude><longitude>%.6f</longitude><timestamp>%s</timestamp></LocationInfo>",
                latitude,
                longitude,
                Instant.ofEpochSecond(at.getEpochSecond())));
    }

    /** When the position in that element was taken, if it says. */
    public static Optional<Instant> timeOfUserLocation(@Nullable Octets element) {
        Matcher found = TIMESTAMP.matcher(element == null ? "" : element.text());
        try {
            return found.find() ? Optional.of(Instant.parse(found.group(1))) : Optional.empty();
        } catch (DateTimeParseException noTime) {
            return Optional.empty();
        }
    }

    /** Empty if the element has another coding. */
    public static Optional<Position> ofUserLocation(@Nullable Octets element) {
        Matcher found = COORDINATES.matcher(element == null ? "" : element.text());
        if (!found.find()) return Optional.empty();
        return Optional.of(new Position(Double.parseDouble(found.group(1)), Double.parseDouble(found.group(2))))
                .filter(place -> Math.abs(place.latitude) <= 90 && Math.abs(place.longitude) <= 180);
    }

    /** TS 23.032 6.1: a bit for south, and 23 bits of magnitude. */
    public int codedLatitude() {
        int magnitude = Math.min(SIGN - 1, (int) (Math.abs(latitude) * SIGN / 90));
        return latitude < 0 ? magnitude + SIGN : magnitude;
    }

    /** TS 23.032 6.1: 24 bits in two's complement. */
    public int codedLongitude() {
        return Math.floorMod((int) Math.floor(longitude * CIRCLE / 360), CIRCLE);
    }

    /** Empty unless each has 24 bits. */
    public static Optional<Position> ofCoded(int latitude, int longitude) {
        if ((latitude | longitude) >>> 24 != 0) return Optional.empty();
        return Optional.of(new Position(
                (latitude < SIGN ? latitude : SIGN - latitude) * 90.0 / SIGN,
                (longitude < SIGN ? longitude : longitude - CIRCLE) * 360.0 / CIRCLE));
    }

    /** Along the great circle of a sphere. */
    public double metresTo(Position to) {
        double north = Math.sin(Math.toRadians(to.latitude - latitude) / 2);
        double east = Math.sin(Math.toRadians(to.longitude - longitude) / 2);
        double haversine = north * north
                + Math.cos(Math.toRadians(latitude)) * Math.cos(Math.toRadians(to.latitude)) * east * east;
        return 2 * EARTH_RADIUS_M * Math.asin(Math.min(1, Math.sqrt(haversine)));
    }

    /** Where that great circle sets out, in degrees clockwise from north. */
    public double bearingTo(Position to) {
        double from = Math.toRadians(latitude), there = Math.toRadians(to.latitude);
        double east = Math.toRadians(to.longitude - longitude);
        double radians = Math.atan2(
                Math.sin(east) * Math.cos(there),
                Math.cos(from) * Math.sin(there) - Math.sin(from) * Math.cos(there) * Math.cos(east));
        return (Math.toDegrees(radians) + 360) % 360;
    }
}
