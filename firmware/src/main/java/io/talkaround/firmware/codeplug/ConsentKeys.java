package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.config.Consent;
import java.math.BigDecimal;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The keys of {@code [network]} that say what a server may know and change. */
final class ConsentKeys {
    private static final Pattern DEGREES =
            Pattern.compile(" *([-+]?[0-9]{1,2}(?:\\.[0-9]{1,20})?) *, *([-+]?[0-9]{1,3}(?:\\.[0-9]{1,20})?) *");

    private ConsentKeys() {}

    static Consent read(Table network) {
        return new Consent(
                network.get("location-reports").flag().orElse(Consent.DEFAULTS.locationReports()),
                network.get("location-when-talking").flag().orElse(null),
                network.get("fixed-position").text(ConsentKeys::position).orElse(null),
                network.get("affiliation-requests")
                        .oneOf(Consent.Answer.class)
                        .orElse(Consent.DEFAULTS.affiliationRequests()));
    }

    private static Position position(String text) {
        Matcher degrees = DEGREES.matcher(text);
        if (degrees.matches()) {
            Position place = new Position(Double.parseDouble(degrees.group(1)), Double.parseDouble(degrees.group(2)));
            if (Math.abs(place.latitude()) <= 90 && Math.abs(place.longitude()) <= 180) return place;
        }
        throw new IllegalArgumentException(
                "is not a position. Write degrees north and east, like \"48.8584, 2.2945\".");
    }

    static void show(Consent consent, Map<String, Object> values) {
        values.put("location-reports", consent.locationReports());
        if (consent.locationWhenTalking() != null) values.put("location-when-talking", consent.locationWhenTalking());
        Position place = consent.fixedPosition();
        if (place != null) values.put("fixed-position", plain(place.latitude()) + ", " + plain(place.longitude()));
        values.put("affiliation-requests", Setting.wordFor(consent.affiliationRequests()));
    }

    private static String plain(double degrees) {
        return BigDecimal.valueOf(degrees).toPlainString();
    }
}
