package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.Optional;

/** An mcptt-location-info body with the coordinates of TS 23.032 6.1 (TS 24.379 F.3). Its structure is unverified. */
public final class LocationReport {
    public static final String TYPE = "application/vnd.3gpp.mcptt-location-info+xml";
    private static final String NAMESPACE = "urn:3gpp:ns:mcpttLocationInfo:1.0";
    private static final int SIGN = 1 << 23;
    private static final int CIRCLE = 1 << 24;

    private LocationReport() {}

    public static Part ofEmergencyAt(Position place) {
        Element root = new Element(NAMESPACE, "location-info");
        Element coordinate = root.add("Report")
                .set("ReportType", "Emergency")
                .add("CurrentLocation")
                .add("CurrentCoordinate");
        int latitude = Math.min(SIGN - 1, (int) (Math.abs(place.latitude()) * SIGN / 90));
        add(coordinate, "longitude", Math.floorMod((int) Math.floor(place.longitude() * CIRCLE / 360), CIRCLE));
        add(coordinate, "latitude", place.latitude() < 0 ? latitude + SIGN : latitude);
        return new Part(TYPE, root.toDocument());
    }

    private static void add(Element coordinate, String name, int value) {
        coordinate.add(name).set("type", "Normal").add("threebytes").setText(Integer.toString(value));
    }

    public static Optional<Position> of(Content message) {
        Optional<Element> coordinate = message.body(TYPE)
                .flatMap(body -> XmlReader.read(body, NAMESPACE, "location-info"))
                .flatMap(root -> root.all(NAMESPACE, "CurrentCoordinate").findFirst());
        return value(coordinate, "latitude")
                .flatMap(latitude -> value(coordinate, "longitude")
                        .map(longitude -> new Position(
                                (latitude < SIGN ? latitude : SIGN - latitude) * 90.0 / SIGN,
                                (longitude < SIGN ? longitude : longitude - CIRCLE) * 360.0 / CIRCLE)));
    }

    private static Optional<Integer> value(Optional<Element> coordinate, String name) {
        return coordinate
                .flatMap(parent -> parent.child(name))
                .map(element -> element.child("threebytes").orElse(element).text())
                .filter(digits -> digits.matches("[0-9]{1,8}"))
                .map(Integer::valueOf)
                .filter(value -> value < CIRCLE);
    }
}
