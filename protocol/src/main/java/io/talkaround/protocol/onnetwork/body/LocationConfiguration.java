package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.xml.Element;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When a server wants location reports, and what in them (TS 24.379 F.3.3). */
public record LocationConfiguration(Rules normal, Rules emergency) {
    public static final LocationConfiguration NONE = new LocationConfiguration(Rules.NONE, Rules.NONE);

    /** The schema has room for one of each kind, but an Update adds to them. */
    private static final int MAX_TRIGGERS = 32;

    /** What a report is to hold, and how long the radio waits between two. */
    public record Information(boolean coordinate, int minimumSeconds) {
        private static final Information UNSAID = new Information(true, 0);
    }

    /** For one of the two states. */
    public record Rules(@Nullable Information information, List<LocationTrigger> triggers) {
        private static final Rules NONE = new Rules(null, List.of());

        private Rules plus(Optional<Element> wanted, Stream<Element> criteria, Runnable onIgnored) {
            Map<String, LocationTrigger> all = new LinkedHashMap<>();
            triggers.forEach(trigger -> all.put(trigger.kind() + trigger.id(), trigger));
            criteria.flatMap(Element::all)
                    .filter(element -> LocationTrigger.idOf(element).isPresent())
                    .forEach(element -> LocationTrigger.of(element)
                            .ifPresentOrElse(trigger -> all.put(trigger.kind() + trigger.id(), trigger), onIgnored));
            return new Rules(wanted.map(this::plus).orElse(information), List.copyOf(all.values()));
        }

        private Information plus(Element wanted) {
            return new Information(
                    wanted.child("GeographicalCoordinate").isPresent()
                            || (information != null && information.coordinate),
                    LocationReport.number(wanted, "minimumIntervalLength").orElse(0));
        }
    }

    /** An Update adds to this configuration, and any other replaces it. Empty if that makes too many triggers. */
    public Optional<LocationConfiguration> after(Element given, Runnable onIgnoredTrigger) {
        LocationConfiguration base = given.attribute("ConfigScope").orElse("").equals("Update") ? this : NONE;
        Rules usual = base.normal.plus(
                given.child("NonEmergencyLocationInformation"),
                given.child("TriggeringCriteria").stream(),
                onIgnoredTrigger);
        Rules urgent = base.emergency.plus(
                given.child("EmergencyLocationInformation"),
                given.all(LocationReport.NAMESPACE, "EmergencyTriggeringCriteria"),
                onIgnoredTrigger);
        if (Math.max(usual.triggers.size(), urgent.triggers.size()) > MAX_TRIGGERS) return Optional.empty();
        return Optional.of(new LocationConfiguration(usual, urgent));
    }

    /** An emergency with no triggers of its own keeps the usual ones, so that it never ends the reports. */
    public List<LocationTrigger> triggers(boolean inEmergency) {
        return inEmergency && !emergency.triggers.isEmpty() ? emergency.triggers : normal.triggers;
    }

    public Information information(boolean inEmergency) {
        if (inEmergency && emergency.information != null) return emergency.information;
        return normal.information == null ? Information.UNSAID : normal.information;
    }

    /** Whether a report may fall due with no event and no period to say so: by a move, or by an emergency. */
    public boolean needsWatching() {
        return !emergency.equals(Rules.NONE) || normal.triggers.stream().anyMatch(LocationTrigger::followsPosition);
    }
}
