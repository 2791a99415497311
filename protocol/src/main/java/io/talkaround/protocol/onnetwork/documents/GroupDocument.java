package io.talkaround.protocol.onnetwork.documents;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.config.Permission;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * TS 24.481 7.2.
 *
 * @param name may be empty
 * @param members the priority of each, if it has one, by its URI
 * @param protects whether speech or floor control is to be protected
 * @param type empty if the document does not say
 */
public record GroupDocument(
        String uri,
        String name,
        Map<String, Optional<Integer>> members,
        boolean protects,
        Optional<String> multicast,
        Optional<Boolean> queueing,
        List<Rule> rules,
        Optional<GroupType> type)
        implements Document {
    /** The action that gives each right. */
    public static final Map<Permission, String> ACTIONS = Map.of(
            Permission.EMERGENCY_CALL, "allow-MCPTT-emergency-call",
            Permission.IMMINENT_PERIL_CALL, "allow-imminent-peril-call",
            Permission.ALERT, "allow-MCPTT-emergency-alert");

    /** What a document that does not mention protection means. Unverified. */
    static final boolean PROTECTED_UNLESS_SAID = true;

    /** One with no users is for every member. */
    public record Rule(Set<String> users, Set<Permission> granted) {}

    static GroupDocument read(Branch root) throws XmlReader.Malformed {
        Branch group = root.at("list-service");
        String uri =
                group.attribute("uri").orElseThrow(() -> new XmlReader.Malformed("has no list-service with a uri"));
        Map<String, Optional<Integer>> members = new LinkedHashMap<>();
        group.at("list/entry")
                .each()
                .forEach(entry -> entry.attribute("uri")
                        .ifPresent(
                                member -> members.put(UserProfile.withScheme(member), entry.octet("user-priority"))));
        return new GroupDocument(
                UserProfile.withScheme(uri),
                group.text("display-name").orElse(""),
                members,
                group.flag("protect-media").orElse(PROTECTED_UNLESS_SAID)
                        || group.flag("protect-floor-control-signalling").orElse(false),
                group.text("off-network-IP-multicast-address"),
                group.flag("off-network-queue-usage"),
                group.at("ruleset/rule").each().map(GroupDocument::rule).toList(),
                typeOf(group));
    }

    private static Optional<GroupType> typeOf(Branch group) {
        if (group.flag("preconfigured-group-use-only").orElse(false)) return Optional.of(GroupType.PRECONFIGURED);
        return group.flag("on-network-invite-members").map(invites -> invites ? GroupType.PREARRANGED : GroupType.CHAT);
    }

    private static Rule rule(Branch rule) {
        return new Rule(
                rule.at("conditions/identity/one")
                        .each()
                        .flatMap(one -> one.attribute("id").stream())
                        .collect(Collectors.toUnmodifiableSet()),
                rule.granted(ACTIONS));
    }

    /** A server may keep the list from its members. */
    public boolean admits(McpttId user) {
        return members.isEmpty() || members.containsKey(user.toString());
    }

    public boolean allows(McpttId user, Permission right) {
        return !ACTIONS.containsKey(right)
                || rules.stream()
                        .anyMatch(rule -> rule.granted.contains(right)
                                && (rule.users.isEmpty() || rule.users.contains(user.toString())));
    }
}
