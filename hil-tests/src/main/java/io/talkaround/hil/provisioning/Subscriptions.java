package io.talkaround.hil.provisioning;

import io.talkaround.hil.sipserver.Exchange;
import io.talkaround.hil.sipserver.Leg;
import io.talkaround.hil.sipserver.SipMessage;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.ResourceList;
import io.talkaround.protocol.onnetwork.documents.Xcap;
import io.talkaround.protocol.onnetwork.documents.XcapDiff;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;

/** The notifier of xcap-diff (RFC 5875): the ETags of documents, and GMKs (TS 24.481 7.7). */
public final class Subscriptions {
    private static final int MAX_SUBSCRIPTIONS = 1024;
    private static final String LISTS = "urn:ietf:params:xml:ns:resource-lists";

    private record Subscriber(String user, List<String> paths, Executor sipThread) {}

    private final ProvisioningServer server;
    private final LabKeys keys;
    private final Map<Leg, Subscriber> subscribers = new LinkedHashMap<>();

    Subscriptions(ProvisioningServer server, LabKeys keys) {
        this.server = server;
        this.keys = keys;
    }

    /** False, and nothing is sent, unless it is a SUBSCRIBE for xcap-diff. Its XML has to be in clear by now. */
    public synchronized boolean answer(Exchange exchange, Executor sipThread) {
        SipMessage request = exchange.request();
        Content content = request.content();
        if (!request.method().equals("SUBSCRIBE")
                || !content.token("Event").orElse("").equals(XcapDiff.EVENT)) return false;
        Leg leg = exchange.leg();
        if (request.header("Expires").equals("0")) {
            subscribers.remove(leg);
            exchange.answer(200, Content.NONE.with("Expires", "0"));
            return true;
        }
        String user = McpttInfo.of(content)
                .flatMap(info -> info.text(McpttInfo.Parameter.ACCESS_TOKEN))
                .flatMap(server::userOf)
                .orElse(null);
        if (user == null) {
            exchange.refuse(403, "101 service authorisation failed");
            return true;
        }
        List<String> paths =
                content.body(ResourceList.TYPE).flatMap(body -> XmlReader.read(body, LISTS, "resource-lists")).stream()
                        .flatMap(root -> root.all(LISTS, "entry"))
                        .flatMap(entry -> entry.attribute("uri").stream())
                        .distinct()
                        .toList();
        if (subscribers.size() == MAX_SUBSCRIPTIONS)
            subscribers.remove(subscribers.keySet().iterator().next());
        subscribers.put(leg, new Subscriber(user, paths, sipThread));
        exchange.answer(200, Content.NONE.with("Expires", "3600"));
        tell(leg, user, paths);
        return true;
    }

    synchronized void onChange(String path) {
        subscribers.forEach((leg, subscriber) -> {
            if (subscriber.paths.contains(path))
                subscriber.sipThread.execute(() -> tell(leg, subscriber.user, List.of(path)));
        });
    }

    private void tell(Leg leg, String user, List<String> paths) {
        Element diff = new Element(XcapDiff.NAMESPACE, XcapDiff.EVENT).set("xcap-root", server.url() + "/xcap/");
        for (String path : paths) {
            server.document(path, user)
                    .ifPresent(xml ->
                            diff.add("document").set("sel", path).set("new-etag", ProvisioningServer.etagOf(xml)));
            Xcap.idAfter(Xcap.GROUP_KEYS, path).filter(server::hasGroup).ifPresent(group -> {
                Element list = diff.add("element")
                        .set("sel", path)
                        .add(Xcap.GKTP_NAMESPACE, "GKTPs")
                        .add("GMK-GKTPs");
                for (Octets message : keys.groupKeysFor(user, group))
                    list.add("GKTP")
                            .set("id", Integer.toString(list.children().size()))
                            .setText(HexFormat.of().formatHex(message.bytes()));
            });
        }
        leg.request(
                "NOTIFY",
                Content.NONE
                        .with("Event", XcapDiff.EVENT)
                        .with("Subscription-State", "active")
                        .with(new Part(XcapDiff.TYPE, diff.toDocument())),
                (status, content) -> {
                    if (status / 100 != 2) forget(leg);
                });
    }

    private synchronized void forget(Leg leg) {
        subscribers.remove(leg);
    }
}
