package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A pidf body: the groups of one client (TS 24.379 9.3.1).
 *
 * @param statuses by group ID: {@code affiliating}, {@code affiliated} or {@code deaffiliating}
 * @param publication the {@code p-id} of the PUBLISH that this answers, or empty
 * @param ofOthers whether it speaks only of the user's other clients
 */
public record Presence(Map<String, String> statuses, String publication, boolean ofOthers) {
    public static final String TYPE = "application/pidf+xml";
    private static final String PIDF = "urn:ietf:params:xml:ns:pidf";
    private static final String MCPTT = "urn:3gpp:ns:mcpttPresInfo:1.0";

    public static Part wanting(McpttId user, String clientId, List<String> groups, String publication) {
        Element root = new Element(PIDF, "presence").set("entity", user.toString());
        Element status = root.add("tuple").set("id", clientId).add("status");
        for (String group : groups) status.add(MCPTT, "affiliation").set("group", group);
        root.add(MCPTT, "p-id").setText(publication);
        return new Part(TYPE, root.toDocument());
    }

    public static Optional<Presence> of(Content notify, String clientId) {
        return notify.body(TYPE)
                .flatMap(body -> XmlReader.read(body, PIDF, "presence"))
                .map(root -> {
                    Map<String, String> statuses = new HashMap<>();
                    List<Element> own = root.all(PIDF, "tuple")
                            .filter(tuple -> tuple.attribute("id").orElse("").equals(clientId))
                            .toList();
                    own.stream()
                            .flatMap(tuple -> tuple.all(MCPTT, "affiliation"))
                            .forEach(group -> statuses.put(
                                    group.attribute("group").orElse(""),
                                    group.attribute("status").orElse("affiliated")));
                    return new Presence(
                            statuses,
                            root.all(MCPTT, "p-id")
                                    .findFirst()
                                    .map(Element::text)
                                    .orElse(""),
                            own.isEmpty() && root.child("tuple").isPresent());
                });
    }
}
