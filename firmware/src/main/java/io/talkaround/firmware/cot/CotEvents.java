package io.talkaround.firmware.cot;

import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.codeplug.Labels;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.offnetwork.presence.Standing;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Writes Cursor-on-Target 2.0 events, with the types and details by which ATAK knows a team member and an emergency. */
record CotEvents(Labels labels, long everySeconds) {
    private static final String FRIENDLY_UNIT = "a-f-G-U-C", EMERGENCY = "b-a-o-tbl", EMERGENCY_OVER = "b-a-o-can";
    /** CoT's way of saying that a height or an error is not known. */
    private static final String UNKNOWN = "9999999.0";

    private static final long ROUNDS_UNTIL_STALE = 4, ALERT_LASTS_SECONDS = 3600, RECENT_SECONDS = 60;

    Octets position(McpttId user, Standing standing, long utcSeconds) {
        Element event =
                event(uidOf(user), FRIENDLY_UNIT, standing.position(), utcSeconds, ROUNDS_UNTIL_STALE * everySeconds);
        Element detail = event.add("detail");
        detail.add("contact").set("callsign", callsignOf(user));
        detail.add("remarks").setText(remarks(user, standing));
        return event.toDocument();
    }

    /** It outlasts its repeats: an emergency that is no longer heard is not over. */
    Octets alert(McpttId user, Standing standing, long utcSeconds) {
        long lasts = Math.max(ALERT_LASTS_SECONDS, ROUNDS_UNTIL_STALE * everySeconds);
        Element event = event(alertUidOf(user), EMERGENCY, standing.position(), utcSeconds, lasts);
        Element detail = event.add("detail");
        detail.add("link").set("uid", uidOf(user)).set("type", FRIENDLY_UNIT).set("relation", "p-p");
        detail.add("contact").set("callsign", callsignOf(user) + "-Alert");
        detail.add("emergency").set("type", "911 Alert").setText(callsignOf(user));
        detail.add("remarks").setText(remarks(user, standing));
        return event.toDocument();
    }

    Octets cancellation(McpttId user, long utcSeconds) {
        Element event = event(alertUidOf(user), EMERGENCY_OVER, null, utcSeconds, ROUNDS_UNTIL_STALE * everySeconds);
        event.add("detail").add("emergency").set("cancel", "true").setText(callsignOf(user));
        return event.toDocument();
    }

    private static Element event(
            String uid, String type, @Nullable Position place, long utcSeconds, long lastsSeconds) {
        Element event = new Element("", "event")
                .set("version", "2.0")
                .set("uid", uid)
                .set("type", type)
                .set("how", "m-g")
                .set("time", time(utcSeconds))
                .set("start", time(utcSeconds))
                .set("stale", time(utcSeconds + lastsSeconds));
        event.add("point")
                .set("lat", degrees(place == null ? 0 : place.latitude()))
                .set("lon", degrees(place == null ? 0 : place.longitude()))
                .set("hae", UNKNOWN)
                .set("ce", UNKNOWN)
                .set("le", UNKNOWN);
        return event;
    }

    private static String time(long utcSeconds) {
        return Instant.ofEpochSecond(utcSeconds).toString().replace("Z", ".000Z");
    }

    private static String degrees(double angle) {
        return BigDecimal.valueOf(Math.round(angle * 1e7), 7).toPlainString();
    }

    private static String remarks(McpttId user, Standing standing) {
        StringJoiner remarks = new StringJoiner(", ").add(Printable.of(user.toString()));
        if (standing.distress() != null) remarks.add("alert: " + Setting.wordFor(standing.distress()));
        if (standing.position() == null) remarks.add("position unknown");
        else if (standing.positionAgeSeconds() >= RECENT_SECONDS)
            remarks.add("position " + standing.positionAgeSeconds() / 60 + " min old");
        if (standing.battery().level() != Charge.Level.UNKNOWN)
            remarks.add("battery " + Setting.wordFor(standing.battery().level()));
        return remarks.toString();
    }

    /** The same from every radio that passes it on, so that a map shows each user once. */
    private static String uidOf(McpttId user) {
        return "talkaround-" + Printable.of(user.toString());
    }

    private static String alertUidOf(McpttId user) {
        return uidOf(user) + "-9-1-1";
    }

    private String callsignOf(McpttId user) {
        return Printable.of(labels.ofUser(user));
    }
}
