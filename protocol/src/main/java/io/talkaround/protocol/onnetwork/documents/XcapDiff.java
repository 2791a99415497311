package io.talkaround.protocol.onnetwork.documents;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.XmlReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The body of an xcap-diff NOTIFY (RFC 5874). Its {@code xcap-root} is not read: a token goes only where the codeplug says.
 *
 * @param etags the new one of each document named, without quotes, by its path; empty for one that is gone
 * @param groupKeys the I_MESSAGEs of each group's GMKs in hexadecimal, by its URI (TS 24.481 7.7)
 */
public record XcapDiff(Map<String, String> etags, Map<String, List<String>> groupKeys) {
    public static final String EVENT = "xcap-diff";
    public static final String TYPE = "application/xcap-diff+xml";
    public static final String NAMESPACE = "urn:ietf:params:xml:ns:xcap-diff";

    /** Empty if it is malformed. */
    public static Optional<XcapDiff> read(Octets body) {
        return XmlReader.read(body, NAMESPACE, EVENT).map(root -> read(new Branch(List.of(root))));
    }

    private static XcapDiff read(Branch root) {
        Map<String, String> etags = new HashMap<>();
        root.at("document")
                .each()
                .forEach(document -> etags.put(
                        document.attribute("sel").orElse(""),
                        document.attribute("new-etag").orElse("").replace("\"", "")));
        Map<String, List<String>> keys = new HashMap<>();
        root.at("element")
                .each()
                .forEach(element -> element.attribute("sel")
                        .flatMap(path -> Xcap.idAfter(Xcap.GROUP_KEYS, path))
                        .ifPresent(group -> keys.put(
                                group,
                                element.at("GKTPs/GMK-GKTPs/GKTP").elements().stream()
                                        .map(key -> key.text().replaceAll("\\s", ""))
                                        .toList())));
        return new XcapDiff(etags, keys);
    }
}
