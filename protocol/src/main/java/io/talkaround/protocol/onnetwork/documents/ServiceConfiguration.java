package io.talkaround.protocol.onnetwork.documents;

import io.talkaround.protocol.common.CallType;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/**
 * TS 24.484 8.4.
 *
 * @param resourcePriorities each as in a header field, such as {@code mcpttp.8}
 */
public record ServiceConfiguration(
        Map<CallType, String> resourcePriorities,
        Optional<Integer> priorityLevels,
        boolean confidentiality,
        boolean integrity)
        implements Document {
    public static final Map<CallType, String> PRIORITIES = Map.of(
            CallType.BASIC, "normal-resource-priority",
            CallType.IMMINENT_PERIL, "imminent-peril-resource-priority",
            CallType.EMERGENCY, "emergency-resource-priority");

    static ServiceConfiguration read(Branch root) {
        Branch parameters = root.at("service-configuration-params");
        Branch network = parameters.at("on-network");
        Map<CallType, String> priorities = new EnumMap<>(CallType.class);
        PRIORITIES.forEach((type, name) -> network.text(name + "/resource-priority-priority")
                .ifPresent(level -> priorities.put(
                        type,
                        network.text(name + "/resource-priority-namespace").orElse("") + "." + level)));
        return new ServiceConfiguration(
                priorities,
                parameters
                        .at("off-network")
                        .octet("num-levels-priority-hierarchy")
                        .filter(levels -> levels > 0),
                network.flag("signalling-protection/confidentiality-protection").orElse(true),
                network.flag("signalling-protection/integrity-protection").orElse(true));
    }
}
