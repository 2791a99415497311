package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The Report of an mcptt-location-info body (TS 24.379 F.3). */
public final class LocationReport {
    public static final String TYPE = "application/vnd.3gpp.mcptt-location-info+xml";
    public static final String NAMESPACE = "urn:3gpp:ns:mcpttLocationInfo:1.0";

    private final Element root = new Element(NAMESPACE, "location-info");
    private final Element report;

    public LocationReport(boolean emergency) {
        report = root.add("Report").set("ReportType", emergency ? "Emergency" : "NonEmergency");
    }

    public static Part ofEmergencyAt(Position place) {
        return new LocationReport(true).at(place, null);
    }

    public LocationReport answering(String requestId) {
        report.set("ReportID", requestId);
        return this;
    }

    public LocationReport triggeredBy(Collection<String> triggerIds) {
        triggerIds.forEach(id -> report.add("TriggerId").setText(id));
        return this;
    }

    /** Completes the report. With no place its CurrentLocation is empty. */
    public Part at(@Nullable Position place, @Nullable Instant taken) {
        Element location = report.add("CurrentLocation");
        if (place != null) {
            Element coordinate = location.add("CurrentCoordinate");
            add(coordinate, "longitude", place.codedLongitude());
            add(coordinate, "latitude", place.codedLatitude());
            if (taken != null) location.add("anyExt").add("locTimestamp").setText(taken.toString());
        }
        return new Part(TYPE, root.toDocument());
    }

    private static void add(Element coordinate, String name, int value) {
        coordinate.add(name).set("type", "Normal").add("threebytes").setText(Integer.toString(value));
    }

    /** Empty if the message has no such body, or a malformed one. */
    public static Optional<Element> rootOf(Content message) {
        return message.body(TYPE).flatMap(body -> XmlReader.read(body, NAMESPACE, "location-info"));
    }

    public static Optional<Position> of(Content message) {
        return rootOf(message)
                .flatMap(root -> root.all(NAMESPACE, "CurrentCoordinate").findFirst())
                .flatMap(LocationReport::point);
    }

    static Optional<Position> point(Element coordinate) {
        return number(coordinate, "latitude")
                .flatMap(latitude ->
                        number(coordinate, "longitude").flatMap(longitude -> Position.ofCoded(latitude, longitude)));
    }

    /** Release 13 has a coordinate as bare text, and later ones inside {@code threebytes}. */
    static Optional<Integer> number(Element parent, String name) {
        return parent.child(name)
                .flatMap(element -> number(element.child("threebytes").orElse(element)));
    }

    static Optional<Integer> number(Element element) {
        return Optional.of(element.text())
                .filter(digits -> digits.matches("\\+?[0-9]{1,9}"))
                .map(Integer::valueOf);
    }
}
