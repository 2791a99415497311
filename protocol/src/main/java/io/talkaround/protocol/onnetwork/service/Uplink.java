package io.talkaround.protocol.onnetwork.service;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.time.Timers;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The way to the server: the requests that every on-network machine sends, and whom it sends them for. */
public final class Uplink {
    /** As long as SIP can say (TS 24.379 7.2.2). */
    static final String FOR_EVER = "4294967295";

    public final Network network;
    public final Signalling signalling;
    public final Host host;
    public final Policy policy;
    public final Timers timers;
    public final Tally tally;
    public final Notices notices;
    Runnable onDoubt = () -> {};

    public Uplink(Parts radio, Network network, Signalling signalling) {
        this.network = network;
        this.signalling = signalling;
        host = radio.host();
        policy = radio.policy();
        timers = radio.timers();
        tally = radio.tally();
        notices = radio.notices();
        policy.setLocatesTalker(network.consent().locatesTalker());
    }

    static Content request() {
        return Content.NONE.with("P-Preferred-Service", Signalling.ICSI);
    }

    /** TS 24.379 10.1.1.2.1.1 steps 5 to 7. */
    public static Content requestToClients() {
        return request()
                .with("Accept-Contact", "*;" + Signalling.MCPTT_TAG + ";require;explicit")
                .with("Accept-Contact", "*;" + Signalling.ICSI_TAG + ";require;explicit");
    }

    public McpttInfo infoFor(McpttId addressee) {
        return new McpttInfo().set(Parameter.REQUEST_URI, addressee).set(Parameter.CLIENT_ID, network.clientId());
    }

    public void send(String method, Content content, Consumer<Reply> onReply) {
        signalling.send(method, network.psi(), content, onReply);
    }

    public Content prioritised(Content request, CallType type) {
        return request.with("Resource-Priority", network.resourcePriority(type));
    }

    /** An alert says where the user is, if that is known (TS 24.379 6.2.9.1). */
    public Content located(Content request) {
        Position place = position();
        return place == null ? request : request.with(LocationReport.ofEmergencyAt(place));
    }

    /** An implicit request for the floor says where the talker is, as a Floor Request does (10.1.1.2.1.1 step 16). */
    public Content talkerLocated(Content request, CallType type) {
        Position place = talkersPosition();
        return place == null ? request : request.with(new LocationReport(type == CallType.EMERGENCY).at(place, null));
    }

    public @Nullable Position talkersPosition() {
        return policy.locatesTalker() ? position() : null;
    }

    @Nullable
    Position position() {
        Position fix = host.position().get();
        return fix == null ? network.consent().fixedPosition() : fix;
    }

    /** A refusal may mean that the server has forgotten the user. */
    public void weigh(Reply refusal) {
        if (refusal.castsDoubt()) onDoubt.run();
    }

    public void refused(CallKind kind, CallType type, String with, String what, Reply reply) {
        weigh(reply);
        notices.tell(notices.begin(Event.REFUSED, Via.NETWORK, kind, type, with)
                .details(null, reply.status(), "The server has refused " + what + ": " + reply.explanation() + "."));
    }

    public Reply malformedXml() {
        tally.count(Tally.Of.MALFORMED_XML);
        return Reply.BAD_REQUEST;
    }
}
