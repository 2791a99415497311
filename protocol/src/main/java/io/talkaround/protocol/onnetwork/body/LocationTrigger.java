package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.xml.Element;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One reason for a location report (TS 24.379 F.3.3).
 *
 * @param amount seconds for a period, and metres for a distance
 */
public record LocationTrigger(
        Kind kind, String id, int amount, @Nullable Area area) {
    /** For a TriggerId or a RequestId, which the radio sends back. */
    public static final int MAX_ID_LENGTH = 256;

    /** Those that need no knowledge of the cell, each with the name of its element. F.3.2 and F.3.3 differ on an area's. */
    public enum Kind {
        PERIOD("PeriodicReport"),
        DISTANCE("TravelledDistance"),
        LOG_ON("InitialLogOn"),
        GROUP_CALL("GroupCallNonEmergency"),
        PRIVATE_CALL("PrivateCallNonEmergency"),
        CONFIGURED("LocationConfigurationReceived"),
        ANY_AREA("AnyAreaChange"),
        ENTRY("EnterSpecificArea(Type)?"),
        EXIT("ExitSpecificArea(Type)?");

        private final String element;

        Kind(String element) {
            this.element = element;
        }
    }

    /** Empty if it is malformed, or of a kind that the radio cannot follow. */
    static Optional<LocationTrigger> of(Element element) {
        Kind kind = Stream.of(Kind.values())
                .filter(each -> element.namespace().equals(LocationReport.NAMESPACE)
                        && element.name().matches(each.element))
                .findFirst()
                .orElse(null);
        String id = idOf(element).orElse("");
        if (kind == null || id.length() > MAX_ID_LENGTH) return Optional.empty();
        return switch (kind) {
            case PERIOD, DISTANCE ->
                LocationReport.number(element)
                        .filter(amount -> amount > 0)
                        .map(amount -> new LocationTrigger(kind, id, amount, null));
            case ENTRY, EXIT ->
                element.child("GeographicalArea").flatMap(Area::of).map(area -> new LocationTrigger(kind, id, 0, area));
            default -> Optional.of(new LocationTrigger(kind, id, 0, null));
        };
    }

    /** Empty if it is no trigger. F.3.3 puts an area's ID on its GeographicalArea. */
    static Optional<String> idOf(Element element) {
        if (element.name().equals("GeographicalArea")) return Optional.empty();
        return element.attribute("TriggerId")
                .or(() -> element.child("GeographicalArea").flatMap(area -> area.attribute("TriggerId")));
    }

    public boolean followsPosition() {
        return kind == Kind.DISTANCE || area != null;
    }
}
