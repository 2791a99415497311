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
}
