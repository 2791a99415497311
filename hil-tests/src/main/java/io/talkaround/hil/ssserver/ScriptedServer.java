package io.talkaround.hil.ssserver;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.hil.provisioning.ProvisioningServer;
import io.talkaround.hil.provisioning.WebRequest;
import io.talkaround.hil.provisioning.WebResponse;
import io.talkaround.hil.result.Packet;
import io.talkaround.hil.sipserver.Exchange;
import io.talkaround.hil.sipserver.FrontDesk;
import io.talkaround.hil.sipserver.Leg;
import io.talkaround.hil.sipserver.Registrar;
import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.hil.sipserver.SipMessage;
import io.talkaround.hil.srtp.CryptoContext;
import io.talkaround.hil.srtp.SenderKeys;
import io.talkaround.hil.ssue.Agent;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Ports;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.onnetwork.signalling.Content;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers registration, authorisation and affiliation by itself. In a call it sends only what it is told. */
public final class ScriptedServer implements Agent.Wire, AutoCloseable {
    public static final int SIP_PORT = 20_014;
    public static final String PSI = "sip:mcptt@example.org";
    public static final String PASSWORD = "conformance";

    private static final Set<String> NOT_SECRET = Set.of("acr_values", "code_challenge_method", "grant_type");

    private final Agent agent;
    private final Registrar registrar = new Registrar(PASSWORD);
    private final FrontDesk desk = new FrontDesk(registrar);
    private final MediaPath media;
    private final SipEndpoint sip;
    private volatile @Nullable ProvisioningServer web;
    private volatile @Nullable CryptoContext floorKey;

    // These belong to the endpoint's thread.
    private final Set<String> acknowledged = new HashSet<>();
    private String device = "";
    private @Nullable Exchange unanswered;
    private @Nullable Leg call;

    public ScriptedServer(InetAddress own, Agent agent) throws IOException {
        this.agent = agent;
        media = new MediaPath(own, agent, () -> requireNonNull(floorKey, "the device has uploaded no CSK"));
        sip = new SipEndpoint(new InetSocketAddress(own, SIP_PORT), this::report);
        sip.serve(this::onRequest);
    }

    /** Throws if a SIP message of a case lacks what it needs to be sent. */
    public static void rehearse(Message message) {
        SipWriting.of(message);
    }

    private void onRequest(Exchange exchange) {
        SipMessage request = exchange.request();
        if (request.method().equals("REGISTER")) device = request.address("To");
        exchange.leg().floorProtection().ifPresent(key -> floorKey = key);
        ProvisioningServer documents = web;
        if (documents != null && documents.subscriptions().answer(exchange, sip)) return;
        if (desk.answer(exchange) || request.method().equals("ACK")) return;
        unanswered = exchange;
        if (request.method().equals("MESSAGE")) return;
        if (!exchange.leg().equals(call)) media.setFloorGranted(false);
        call = request.method().equals("BYE") ? null : exchange.leg();
    }

    @Override
    public void send(Message message, InetSocketAddress to) throws IOException {
        if (Channel.of(message.name()) != Channel.CALL_CONTROL) {
            media.send(message, to);
            return;
        }
        if ("present".equals(message.fields().get("SDP mc_granted"))) media.setFloorGranted(true);
        CompletableFuture.runAsync(() -> signal(message), sip).join();
    }

    /** Opens the login, key and document endpoints of a new domain. The device has to get all its keys there. */
    @Override
    public Map<String, String> protect(Message setUp) throws IOException {
        LabKeys domain = new LabKeys();
        String group = setUp.get("Group");
        media.protect(SenderKeys.of(domain.groupKeys(group).get(0), setUp.get("A"), setUp.get("B")));
        InetSocketAddress at = new InetSocketAddress(sip.address().getAddress(), Ports.SS_UE1.of(Channel.HTTPS));
        ProvisioningServer server = new ProvisioningServer(
                at,
                new ProvisioningServer.Settings(PASSWORD, List.of(group)),
                domain,
                (request, response) -> report(request, response, at));
        server.setType(group, GroupType.valueOf(setUp.fields().getOrDefault("Group type", "PREARRANGED")));
        sip.keys().serve(server.authority(PSI));
        web = server;
        return Map.of("Table", server.provisioningTable(), "Certificate", server.certificatePem());
    }

    /** The keys of the next period are the device's own affair. */
    private WebResponse report(WebRequest request, WebResponse response, InetSocketAddress at) {
        Map<String, String> fields = new TreeMap<>(request.fields());
        fields.keySet().retainAll(NOT_SECRET);
        String path = request.uri().getRawPath();
        Message message = new Message("HTTPS " + request.method(), fields)
                .with("Path", path)
                .with("Status", response.status());
        agent.report(
                path.contains("/keyprov/") ? "overheard" : "heard",
                System.nanoTime(),
                Channel.HTTPS,
                new Packet(at, at, ByteBuffer.allocate(0)),
                message);
        return response;
    }

    /** A response is to the device's latest request, and a request other than MESSAGE is within the call if there is one. */
    private void signal(Message message) {
        String name = message.name();
        Content content = SipWriting.of(message);
        String groups = message.fields().get("<affiliation>");
        if (name.equals("NOTIFY") && groups != null) {
            desk.change(device, groups.equals("none") ? List.of() : List.of(groups.split(" ", -1)));
        } else if (name.equals("MESSAGE")) {
            sip.request(registrar.find(device).orElseThrow(), name, PSI, content, Leg.Reply.IGNORED);
        } else if (Character.isDigit(name.charAt(0))) {
            requireNonNull(unanswered, "there is no request to answer")
                    .answer(Integer.parseInt(name, 0, 3, 10), content);
        } else if (call == null) {
            call = sip.request(registrar.find(device).orElseThrow(), name, PSI, content, Leg.Reply.IGNORED);
        } else {
            call.request(name, content, Leg.Reply.IGNORED);
            if (name.equals("BYE")) call = null;
        }
    }

    private void report(SipMessage message) {
        long nowNs = System.nanoTime();
        InetSocketAddress peer = message.flow().peer();
        ByteBuffer wire = ByteBuffer.wrap(message.wire().bytes());
        Packet packet =
                message.received() ? new Packet(peer, sip.address(), wire) : new Packet(sip.address(), peer, wire);
        String event = !message.received() ? "sent" : needsNoRow(message) ? "overheard" : "heard";
        agent.report(event, nowNs, Channel.CALL_CONTROL, packet, read(message));
    }

    /** What the device has once applied to its XML, the endpoint demands of every message. */
    private Message read(SipMessage message) {
        Message read = SipReading.of(message);
        return sip.keys()
                .of(message.flow())
                .map(client -> read.with("CSK of", client.user())
                        .with("XML encrypted", client.xml().confidentiality())
                        .with("XML signed", client.xml().integrity()))
                .orElse(read);
    }

    /** A 100 Trying, the answer to the server's own NOTIFY, and the ACK of a 200 that the stack has repeated. */
    private boolean needsNoRow(SipMessage message) {
        if (message.method().equals("ACK"))
            return !acknowledged.add(message.header("Call-ID") + " " + message.header("CSeq"));
        return message.status() == 100
                || (message.isSuccess() && message.method().equals("NOTIFY"));
    }

    @Override
    public void close() {
        sip.close();
        media.close();
        ProvisioningServer server = web;
        if (server != null) server.close();
    }
}
