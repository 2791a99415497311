package io.talkaround.hil.provisioning;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.onnetwork.documents.GroupDocument;
import io.talkaround.protocol.onnetwork.documents.ServiceConfiguration;
import io.talkaround.protocol.onnetwork.documents.UserProfile;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** The documents that the lab serves unless it is given others: every right, and every call protected. */
final class StandardDocuments {
    private static final String POLICY = "urn:ietf:params:xml:ns:common-policy";
    private static final String GROUP_INFO = "urn:3gpp:ns:mcpttGroupInfo:1.0";

    private StandardDocuments() {}

    static String profile(String user, List<String> groups) {
        String namespace = "urn:3gpp:mcptt:user-profile:1.0";
        Element root = new Element(namespace, "mcptt-user-profile")
                .set("XUI-URI", user)
                .set("user-profile-index", "1");
        root.add("Status").setText("true");
        root.add("Common").add("MCPTTUserID").add("uri-entry").setText(user);
        Element list = root.add("OnNetwork").add("MCPTTGroupInfo");
        for (String group : groups) list.add("entry").add("uri-entry").setText(group);
        Element actions =
                root.add(POLICY, "ruleset").add("rule").set("id", "all").add("actions");
        allow(actions, namespace, UserProfile.ACTIONS.values());
        allow(
                actions,
                namespace,
                List.of(
                        "allow-private-call-media-protection",
                        "allow-private-call-floor-control-protection",
                        "allow-location-info-when-talking"));
        return root.toDocument().text();
    }

    /** It leaves the protection of XML to each codeplug. */
    static String service() {
        Element root = new Element("urn:3gpp:ns:mcpttServiceConfig:1.0", "service-configuration-info");
        Element network = root.add("service-configuration-params")
                .set("domain", "example.org")
                .add("on-network");
        Element protection = network.add("signalling-protection");
        protection.add("confidentiality-protection").setText("false");
        protection.add("integrity-protection").setText("false");
        Map<CallType, String> levels =
                new EnumMap<>(Map.of(CallType.BASIC, "1", CallType.IMMINENT_PERIL, "5", CallType.EMERGENCY, "8"));
        levels.forEach((type, level) -> {
            Element priority = network.add(requireNonNull(ServiceConfiguration.PRIORITIES.get(type)));
            priority.add("resource-priority-namespace").setText("mcpttp");
            priority.add("resource-priority-priority").setText(level);
        });
        return root.toDocument().text();
    }

    /** It lists no members, so anyone is one. */
    static String group(String uri, GroupType type) {
        Element root = new Element("urn:oma:xml:poc:list-service", "group");
        Element group = root.add("list-service").set("uri", uri);
        group.add(GROUP_INFO, "on-network-invite-members").setText(Boolean.toString(type != GroupType.CHAT));
        if (type == GroupType.PRECONFIGURED) allow(group, GROUP_INFO, List.of("preconfigured-group-use-only"));
        allow(group, GROUP_INFO, List.of("protect-media", "protect-floor-control-signalling"));
        allow(
                group.add(POLICY, "ruleset").add("rule").set("id", "all").add("actions"),
                GROUP_INFO,
                GroupDocument.ACTIONS.values());
        return root.toDocument().text();
    }

    private static void allow(Element parent, String namespace, Collection<String> names) {
        for (String name : new TreeSet<>(names)) parent.add(namespace, name).setText("true");
    }
}
