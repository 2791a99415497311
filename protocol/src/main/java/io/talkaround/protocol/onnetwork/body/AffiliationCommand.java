package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.signalling.Content;
import java.util.List;
import java.util.Optional;

/** The groups, by their IDs, that another user asks this one to join and to leave (TS 24.379 F.4). */
public record AffiliationCommand(List<String> join, List<String> leave) {
    public static final String TYPE = "application/vnd.3gpp.mcptt-affiliation-command+xml";
    private static final String NAMESPACE = "urn:3gpp:ns:affiliationCommand:1.0";

    public static Optional<AffiliationCommand> of(Content message) {
        return message.body(TYPE)
                .flatMap(body -> XmlReader.read(body, NAMESPACE, "command-list"))
                .map(root -> new AffiliationCommand(groups(root, "affiliate"), groups(root, "de-affiliate")));
    }

    private static List<String> groups(Element root, String list) {
        return root.all(NAMESPACE, list)
                .flatMap(found -> found.children().stream())
                .filter(child -> child.is(NAMESPACE, "group"))
                .map(Element::text)
                .distinct()
                .toList();
    }
}
