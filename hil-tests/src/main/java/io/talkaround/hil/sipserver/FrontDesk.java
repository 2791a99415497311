package io.talkaround.hil.sipserver;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.body.Presence;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The standard answers to what a client asks outside calls: registration, settings and affiliation (TS 24.379 7, 9.2). */
public final class FrontDesk {
    private static final String PIDF = "urn:ietf:params:xml:ns:pidf", MCPTT = "urn:3gpp:ns:mcpttPresInfo:1.0";

    private final Registrar registrar;
    private final Map<String, Element> affiliations = new ConcurrentHashMap<>();
    private final Map<String, Leg> watchers = new HashMap<>();
    private Consumer<String> onAffiliation = identity -> {};

    public FrontDesk(Registrar registrar) {
        this.registrar = registrar;
    }

    /** Told the identity of each client that has published its groups. */
    public void onAffiliation(Consumer<String> listener) {
        onAffiliation = listener;
    }

    /** False, and nothing is sent, unless it is a REGISTER, OPTIONS, PUBLISH or SUBSCRIBE. */
    public boolean answer(Exchange exchange) {
        switch (exchange.request().method()) {
            case "REGISTER" -> registrar.register(exchange);
            case "OPTIONS" -> exchange.answer(200);
            case "PUBLISH", "SUBSCRIBE" -> {
                if (!registrar.knows(exchange.request()))
                    exchange.refuse(404, "141 user unknown to the participating function");
                else if (exchange.request().method().equals("PUBLISH")) publish(exchange);
                else subscribe(exchange);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    /** The MCPTT ID that a SIP identity has affiliated under; until then, the identity itself. */
    public String userOf(String identity) {
        return Optional.ofNullable(affiliations.get(identity))
                .flatMap(presence -> presence.attribute("entity"))
                .orElse(identity);
    }

    public Optional<Registrar.Binding> find(String user) {
        return affiliations.keySet().stream()
                .filter(identity -> userOf(identity).equals(user))
                .flatMap(identity -> registrar.find(identity).stream())
                .findFirst();
    }

    public List<String> groupsOf(String identity) {
        return Stream.ofNullable(affiliations.get(identity))
                .flatMap(presence -> presence.all(MCPTT, "affiliation"))
                .flatMap(group -> group.attribute("group").stream())
                .toList();
    }

    /** Those who are registered, and affiliated to the group. */
    public List<Registrar.Binding> members(String group) {
        return affiliations.keySet().stream()
                .sorted()
                .filter(identity -> groupsOf(identity).contains(group))
                .flatMap(identity -> registrar.find(identity).stream())
                .toList();
    }

    /** Makes these the client's groups, as a dispatcher's PUBLISH would (9.2.2.2.3), and notifies it. */
    public void change(String identity, List<String> groups) {
        list(identity, groups);
        Stream.ofNullable(affiliations.get(identity))
                .flatMap(presence -> presence.all(MCPTT, "p-id"))
                .forEach(publication -> publication.setText(UUID.randomUUID().toString()));
        tell(identity);
    }

    private void list(String identity, List<String> groups) {
        Stream.ofNullable(affiliations.get(identity))
                .flatMap(presence -> presence.all(PIDF, "status"))
                .findFirst()
                .ifPresent(status -> {
                    status.children().clear();
                    groups.forEach(group ->
                            status.add(MCPTT, "affiliation").set("group", group).set("status", "affiliated"));
                });
    }

    private void publish(Exchange exchange) {
        SipMessage request = exchange.request();
        String identity = request.address("From");
        long seconds = Registrar.granted(request.header("Expires"));
        Optional<Octets> body = request.content().body(Presence.TYPE);
        Optional<Element> wanted = body.flatMap(document -> XmlReader.read(document, PIDF, "presence"));
        if (body.isPresent() && wanted.isEmpty()) {
            exchange.answer(400);
            return;
        }
        exchange.answer(
                200, Content.NONE.with("Expires", Long.toString(seconds)).with("SIP-ETag", exchange.leg().tag));
        if (!isPresence(request)) return;
        wanted.ifPresent(presence -> {
            presence.all(MCPTT, "affiliation").forEach(group -> group.set("status", "affiliated"));
            affiliations.put(identity, presence);
        });
        if (seconds == 0 && wanted.isEmpty()) affiliations.remove(identity);
        else if (seconds == 0) list(identity, List.of()); // in no group, but still to be called
        tell(identity);
        if (wanted.isPresent()) onAffiliation.accept(identity);
    }

    private void subscribe(Exchange exchange) {
        SipMessage request = exchange.request();
        if (!isPresence(request)) {
            exchange.answer(489);
            return;
        }
        long seconds = Registrar.granted(request.header("Expires"));
        exchange.answer(200, Content.NONE.with("Expires", Long.toString(seconds)));
        if (seconds == 0) watchers.remove(request.address("From"));
        else watchers.put(request.address("From"), exchange.leg());
        tell(request.address("From"));
    }

    private void tell(String identity) {
        Leg watcher = watchers.get(identity);
        if (watcher == null) return;
        Element presence = affiliations.getOrDefault(identity, new Element(PIDF, "presence").set("entity", identity));
        watcher.request(
                "NOTIFY",
                Content.NONE
                        .with("Event", "presence")
                        .with("Subscription-State", "active")
                        .with(new Part(Presence.TYPE, presence.toDocument())),
                Leg.Reply.IGNORED);
    }

    private static boolean isPresence(SipMessage request) {
        return request.content().token("Event").orElse("").equals("presence");
    }
}
