package io.talkaround.protocol.onnetwork.body;

import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.List;

/** A resource-lists body (RFC 4826). */
public final class ResourceList {
    public static final String TYPE = "application/resource-lists+xml";

    private ResourceList() {}

    /** The users to invite (RFC 5366), or the documents to watch (RFC 5875). */
    public static Part of(List<String> uris) {
        Element root = new Element("urn:ietf:params:xml:ns:resource-lists", "resource-lists");
        Element list = root.add("list");
        for (String uri : uris) list.add("entry").set("uri", uri);
        return new Part(TYPE, root.toDocument(), List.of(new Header("Content-Disposition", "recipient-list")));
    }
}
