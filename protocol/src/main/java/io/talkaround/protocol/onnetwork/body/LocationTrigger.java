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

    /** Those that need no knowledge of the cell, each with the name of its element. */
    public enum Kind {
        PERIOD("PeriodicReport"),
        DISTANCE("TravelledDistance"),
        LOG_ON("InitialLogOn"),
        GROUP_CALL("GroupCallNonEmergency"),
        PRIVATE_CALL("PrivateCallNonEmergency"),
        CONFIGURED("LocationConfigurationReceived"),
        ANY_AREA("AnyAreaChange"),
        ENTRY("EnterSpecificAreaType"),
        EXIT("ExitSpecificAreaType");

        private final String element;

        Kind(String element) {
            this.element = element;
        }
    }

    /** Empty if it is malformed, or of a kind that the radio cannot follow. */
    static Optional<LocationTrigger> of(Element element) {
        Kind kind = Stream.of(Kind.values())
                .filter(each -> element.is(LocationReport.NAMESPACE, each.element))
                .findFirst()
                .orElse(null);
        String id = element.attribute("TriggerId").orElse("");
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

    public boolean followsPosition() {
        return kind == Kind.DISTANCE || area != null;
    }
}
