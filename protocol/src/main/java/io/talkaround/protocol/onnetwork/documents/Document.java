package io.talkaround.protocol.onnetwork.documents;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import java.util.List;
import java.util.Locale;

/** What a client reads of a configuration document. A value is as the server wrote it: whoever uses it checks it. */
public sealed interface Document permits InitialConfiguration, UserProfile, ServiceConfiguration, GroupDocument {
    /** Vendors and releases disagree on namespaces and letter case, so an element goes by its local name alone. */
    static Document read(Octets xml) throws XmlReader.Malformed {
        Element root = XmlReader.read(xml);
        if (root.toString().contains("\uFFFD"))
            throw new XmlReader.Malformed("has text that is not in the encoding UTF-8");
        Branch top = new Branch(List.of(root));
        return switch (root.name().toLowerCase(Locale.ROOT)) {
            case "mcptt-ue-initial-configuration" -> InitialConfiguration.read(top);
            case "mcptt-user-profile" -> UserProfile.read(top);
            case "service-configuration-info" -> ServiceConfiguration.read(top);
            case "group" -> GroupDocument.read(top);
            default ->
                throw new XmlReader.Malformed(
                        "is not an initial configuration, user profile, service configuration or group document");
        };
    }
}
