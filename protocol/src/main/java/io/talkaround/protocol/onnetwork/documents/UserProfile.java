package io.talkaround.protocol.onnetwork.documents;

import io.talkaround.protocol.config.Permission;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * TS 24.484 8.3.
 *
 * @param groups the display name of each, which may be empty, by its URI
 * @param withheld the rights that the ruleset could give and does not
 */
public record UserProfile(
        Optional<String> user,
        Optional<String> organization,
        Optional<Integer> priority,
        Map<String, String> groups,
        Set<Permission> withheld,
        boolean protectsPrivateCalls,
        boolean locationWhenTalking)
        implements Document {
    /** The action that gives each right. A profile has none for broadcasts. */
    public static final Map<Permission, String> ACTIONS = Map.ofEntries(
            Map.entry(Permission.EMERGENCY_CALL, "allow-emergency-group-call"),
            Map.entry(Permission.EMERGENCY_UPGRADE, "allow-emergency-group-call"),
            Map.entry(Permission.EMERGENCY_CANCEL, "allow-cancel-group-emergency"),
            Map.entry(Permission.IMMINENT_PERIL_CALL, "allow-imminent-peril-call"),
            Map.entry(Permission.IMMINENT_PERIL_UPGRADE, "allow-imminent-peril-call"),
            Map.entry(Permission.IMMINENT_PERIL_CANCEL, "allow-cancel-imminent-peril"),
            Map.entry(Permission.ALERT, "allow-activate-emergency-alert"),
            Map.entry(Permission.ALERT_CANCEL, "allow-cancel-emergency-alert"),
            Map.entry(Permission.PRIVATE_CALL, "allow-private-call"),
            Map.entry(Permission.PRIVATE_EMERGENCY, "allow-emergency-private-call"),
            Map.entry(Permission.PRIVATE_EMERGENCY_CANCEL, "allow-cancel-private-emergency-call"));

    static UserProfile read(Branch root) {
        Map<String, String> groups = new LinkedHashMap<>();
        Stream.of("OnNetwork/MCPTTGroupInfo", "OffNetwork/MCPTTGroupInfo", "OnNetwork/ImplicitAffiliations")
                .flatMap(list -> root.at(list + "/entry").each())
                .forEach(entry -> entry.text("uri-entry")
                        .ifPresent(uri -> groups.putIfAbsent(
                                withScheme(uri), entry.text("display-name").orElse(""))));
        Branch rules = root.at("ruleset/rule");
        Set<Permission> withheld = EnumSet.copyOf(ACTIONS.keySet());
        withheld.removeAll(rules.granted(ACTIONS));
        return new UserProfile(
                root.text("Common/MCPTTUserID/uri-entry").map(UserProfile::withScheme),
                root.text("Common/MissionCriticalOrganization"),
                root.at("Common/MCPTT-group-call").octet("Priority"),
                groups,
                withheld,
                rules.flag("actions/allow-private-call-media-protection").orElse(GroupDocument.PROTECTED_UNLESS_SAID),
                rules.flag("actions/allow-location-info-when-talking").orElse(false));
    }

    /** MCOP leaves the scheme out of some URIs. */
    static String withScheme(String uri) {
        return uri.contains(":") ? uri : "sip:" + uri;
    }
}
