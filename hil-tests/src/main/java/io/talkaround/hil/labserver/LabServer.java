package io.talkaround.hil.labserver;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.hil.provisioning.LabAuthority;
import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.hil.provisioning.ProvisioningServer;
import io.talkaround.hil.sipserver.Exchange;
import io.talkaround.hil.sipserver.FrontDesk;
import io.talkaround.hil.sipserver.Registrar;
import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.hil.sipserver.SipMessage;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.body.ResourceList;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A registrar and an MCPTT server in one. Any user may affiliate to any group. All its state is the SIP thread's. */
public final class LabServer implements AutoCloseable {
    public static final String PSI = "sip:mcptt@example.org";

    private static final int MAX_CALLS = 64;
    private static final Duration SUPERVISION = Duration.ofMillis(200);

    private final Policy policy;
    private final SipEndpoint sip;
    private final Registrar registrar;
    private final FrontDesk desk;
    private final Directory directory;
    private final Dispatcher dispatcher;
    private final List<Conference> calls = new ArrayList<>();
    private volatile @Nullable ProvisioningServer provisioning;
    private boolean closed;

    /** @param tap as for {@link SipEndpoint} */
    public LabServer(InetSocketAddress at, Policy policy, Consumer<SipMessage> tap) throws IOException {
        this.policy = policy;
        sip = new SipEndpoint(at, tap);
        registrar = new Registrar(policy.password());
        desk = new FrontDesk(registrar);
        directory = new Directory(sip, desk);
        dispatcher = new Dispatcher(directory, this::followAffiliation);
        desk.onAffiliation(this::onAffiliation);
        sip.serve(this::onRequest);
        sip.execute(this::supervise);
    }

    public InetSocketAddress address() {
        return sip.address();
    }

    /** What a codeplug needs to use this server, but for the password. More keys may follow it. */
    public String networkTable() {
        return "[network]\nserver = \"" + sip.hostPort() + "\"\npsi = \"" + PSI + "\"\n";
    }

    /** From now on, the subscriptions to documents and group keys go to this server. */
    public void use(ProvisioningServer server) {
        provisioning = server;
        sip.keys().serve(server.authority(PSI));
    }

    /** For radios that have their keys of this domain from elsewhere, and no token. */
    public void trust(LabKeys domain) {
        sip.keys().serve(new LabAuthority(PSI, domain, token -> Optional.empty()));
    }

    /** A group is prearranged unless this says otherwise. */
    public void setType(String group, GroupType type) {
        directory.setType(group, type);
    }

    public Dispatcher dispatcher() {
        return dispatcher;
    }

    /** Plays a NAT that has lost a mapping: no speech reaches the user until its radio makes a new offer. */
    public void cutOffSpeechTo(String user) {
        CompletableFuture.runAsync(
                        () -> calls.forEach(call ->
                                call.find(each -> each.user.equals(user)).ifPresent(found -> found.cutOff = true)),
                        sip)
                .join();
    }

    private void onRequest(Exchange exchange) {
        SipMessage request = exchange.request();
        ProvisioningServer documents = provisioning;
        if (documents != null
                && registrar.knows(request)
                && documents.subscriptions().answer(exchange, sip)) return;
        if (request.method().equals("ACK") || desk.answer(exchange)) return;
        McpttInfo info = McpttInfo.ofOptional(request.content()).orElse(null);
        if (info == null) {
            exchange.answer(400);
        } else if (request.method().equals("INVITE")
                && Participant.sdpOf(request.content()).isEmpty()) {
            exchange.answer(488);
        } else if (request.method().equals("CANCEL") || request.header("To").contains(";tag=")) {
            onRequestInCall(exchange, info);
        } else if (!registrar.knows(request)) {
            exchange.refuse(404, "141 user unknown to the participating function");
        } else if (request.method().matches("INVITE|MESSAGE")) {
            onInitialRequest(exchange, info);
        } else {
            exchange.answer(501);
        }
    }

    private void onRequestInCall(Exchange exchange, McpttInfo info) {
        for (Conference call : calls) {
            Participant from = call.find(each -> each.leg == exchange.leg()).orElse(null);
            if (from == null) continue;
            String method = exchange.request().method();
            if (method.equals("INVITE")) {
                if (call.kind == CallKind.GROUP) followAlertOfCall(call.called, from.user, info, exchange);
                call.onReinvite(from, exchange, info);
                return;
            }
            exchange.answer(200);
            if (method.equals("BYE") || (method.equals("CANCEL") && from.calling != null)) call.leave(from);
            return;
        }
        exchange.answer(481);
    }

    private void onInitialRequest(Exchange exchange, McpttInfo info) {
        SipMessage request = exchange.request();
        String user = desk.userOf(request.address("From"));
        String target = info.text(Parameter.REQUEST_URI).orElse("");
        if (user.getBytes(UTF_8).length > McpttId.MAX_OCTETS) {
            exchange.answer(400);
        } else if (request.method().equals("INVITE")
                && info.text(Parameter.SESSION_TYPE).orElse("").equals("private")) {
            String callee = recipient(request).orElse(target);
            if (callee.equals(user) || desk.find(callee).isEmpty())
                exchange.refuse(404, "145 unable to determine called party");
            else call(CallKind.PRIVATE, callee, user, exchange, info);
        } else if (request.method().equals("MESSAGE")
                && target.isEmpty()
                && LocationReport.rootOf(request.content()).isPresent()) {
            exchange.answer(200);
            dispatcher.onReport(user, request.content());
        } else if (admits(exchange, target, info)) {
            onGroupRequest(exchange, user, target, info);
        }
    }

    /** Refuses the request unless the group takes it from this user (TS 24.379 6.3.5.2, 9.2.2.2.12). */
    private boolean admits(Exchange exchange, String group, McpttInfo info) {
        String identity = exchange.request().address("From");
        boolean calls = exchange.request().method().equals("INVITE");
        boolean joins = calls && info.text(Parameter.SESSION_TYPE).orElse("").equals("chat");
        GroupType type = directory.typeOf(group);
        if (type == GroupType.PRECONFIGURED) {
            exchange.refuse(403, calls ? "167 the group takes no calls" : "168 the group takes no alerts");
        } else if (calls && joins != (type == GroupType.CHAT)) {
            exchange.refuse(404, joins ? "117 the group is a prearranged group" : "118 the group is a chat group");
        } else {
            if (!group.isEmpty()
                    && (joins
                            || info.is(Parameter.ALERT)
                            || info.is(Parameter.EMERGENCY)
                            || info.is(Parameter.IMMINENT_PERIL))) directory.setAffiliated(identity, group, true);
            // Whoever was taken out of a group may still end an alert there.
            if (desk.groupsOf(identity).contains(group) || (!calls && directory.hasAlert(group, desk.userOf(identity))))
                return true;
            exchange.refuse(403, "120 user is not affiliated to this group");
        }
        return false;
    }

    private void onGroupRequest(Exchange exchange, String user, String target, McpttInfo info) {
        SipMessage request = exchange.request();
        if (request.method().equals("INVITE")) {
            followAlertOfCall(target, user, info, exchange);
            call(info.is(Parameter.BROADCAST) ? CallKind.BROADCAST : CallKind.GROUP, target, user, exchange, info);
        } else {
            exchange.answer(200);
            followEnd(target, user, info);
            directory.followAlert(target, user, info, request.content());
            McpttInfo receipt = new McpttInfo()
                    .set(Parameter.CALLING_GROUP, target)
                    .set(Parameter.ALERT, info.is(Parameter.ALERT))
                    .set(Parameter.ALERT_RECEIVED, true);
            directory.message(user, Content.NONE.with(receipt.toPart()));
        }
    }

    /** A group's emergency outlasts its call, and is then ended by MESSAGE (TS 24.379 12.1.1.5). */
    private void followEnd(String group, String user, McpttInfo info) {
        if (info.is(Parameter.EMERGENCY) || info.is(Parameter.IMMINENT_PERIL)) return;
        Condition condition = directory.conditionOf(group);
        if (!condition.follow(user, info)) return;
        Part news = condition
                .describe()
                .set(Parameter.CALLING_USER, user)
                .set(Parameter.CALLING_GROUP, group)
                .toPart();
        for (String member : directory.members(group)) {
            if (!member.equals(user)) directory.message(member, Content.NONE.with(news));
        }
    }

    /** Beside a request for an emergency call, a false alert-ind cancels nothing: it says that no alert is raised now. */
    private void followAlertOfCall(String group, String user, McpttInfo info, Exchange invite) {
        if (info.is(Parameter.ALERT) || !info.is(Parameter.EMERGENCY))
            directory.followAlert(group, user, info, invite.request().content());
    }

    private static Optional<String> recipient(SipMessage invite) {
        String lists = "urn:ietf:params:xml:ns:resource-lists";
        return invite.content()
                .body(ResourceList.TYPE)
                .flatMap(body -> XmlReader.read(body, lists, "resource-lists"))
                .flatMap(root -> root.all(lists, "entry").findFirst())
                .flatMap(entry -> entry.attribute("uri"));
    }

    private void call(CallKind kind, String called, String user, Exchange invite, McpttInfo info) {
        Conference call = kind == CallKind.PRIVATE
                ? null
                : ongoing(called).filter(each -> each.kind == kind).findFirst().orElse(null);
        if (call == null && calls.size() == MAX_CALLS) {
            invite.refuse(486, "103 too many calls");
            return;
        }
        if (call == null) {
            call = new Conference(
                    directory,
                    policy,
                    kind,
                    called,
                    user,
                    Participant.sdpOf(invite.request().content()).orElseThrow());
            calls.add(call);
        }
        invite.answer(100);
        call.onInvite(user, invite, info);
    }

    private Stream<Conference> ongoing(String group) {
        return calls.stream()
                .filter(call -> call.kind != CallKind.PRIVATE && call.called.equals(group) && !call.hasEnded());
    }

    private void onAffiliation(String identity) {
        dispatcher.configureLocationOf(desk.userOf(identity));
        followAffiliation(identity);
    }

    private void followAffiliation(String identity) {
        String user = desk.userOf(identity);
        for (Conference call : calls) {
            if (call.kind != CallKind.PRIVATE && !desk.groupsOf(identity).contains(call.called))
                call.onDeaffiliated(user);
        }
        for (String group : desk.groupsOf(identity)) {
            directory.catchUp(group, user);
            ongoing(group).forEach(call -> call.onAffiliated(user));
        }
    }

    private void supervise() {
        Future<?> unused = sip.after(SUPERVISION, this::supervise);
        calls.removeIf(Conference::hasEnded);
        calls.forEach(Conference::supervise);
    }

    /** Stops without a word to anyone, as a crash would. */
    @Override
    public void close() {
        if (closed) return;
        closed = true;
        CompletableFuture.runAsync(
                        () -> {
                            sip.serve(ignored -> {});
                            calls.forEach(Conference::closePorts);
                            calls.clear();
                        },
                        sip)
                .join();
        sip.close();
    }
}
