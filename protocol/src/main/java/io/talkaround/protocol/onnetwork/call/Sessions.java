package io.talkaround.protocol.onnetwork.call;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.CallTable;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorWriter;
import io.talkaround.protocol.media.floormessage.ServerMessage;
import io.talkaround.protocol.media.rtp.RtpStream;
import io.talkaround.protocol.media.sdp.KeyManagement;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.media.speech.SpeechPath;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.service.LocationReporter;
import io.talkaround.protocol.onnetwork.service.Service;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.security.srtp.Security;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Opens the bearer's sessions, finds them in the table of calls, and decides which invitations it takes. */
final class Sessions {
    /** Each costs two sockets. Emergency calls are taken up to twice this. */
    static final int MAX_CALLS = 32;

    /** Those that the radio joins by itself leave room for calls that come. */
    private static final int MAX_CHATS = 24;

    final Uplink uplink;
    final Security security;
    final SpeechPath speech;
    final LocationReporter location;
    final MediaChannel.Opener channels;

    // One message is in hand at a time, so one of each serves every call.
    final ServerMessage floorMessage = new ServerMessage();
    final FloorWriter floorWriter = new FloorWriter();

    private final CallTable table;
    private final Alerts alerts;
    private final Service service;
    private final Map<McpttId, NetworkGroup> groups;

    Sessions(
            Parts radio,
            Uplink uplink,
            MediaChannel.Opener channels,
            Service service,
            Map<McpttId, NetworkGroup> groups) {
        this.uplink = uplink;
        this.channels = channels;
        this.service = service;
        this.groups = groups;
        security = radio.security();
        speech = radio.speech();
        table = radio.calls();
        alerts = radio.alerts();
        location = new LocationReporter(uplink, service::isInService, this::isUrgent);
    }

    List<NetworkCall> list() {
        return table.list().stream()
                .filter(NetworkCall.class::isInstance)
                .map(NetworkCall.class::cast)
                .toList();
    }

    @Nullable
    NetworkCall with(Party party) {
        return (NetworkCall) table.find(Via.NETWORK, party.kind(), party.name());
    }

    RtpStream newStream() {
        return new RtpStream(uplink.host.random().nextInt(), uplink.host.random());
    }

    /** The MCPTT emergency state (G.1). */
    boolean inEmergency() {
        return hasOwn(CallType.EMERGENCY) || alerts.isRaised();
    }

    /** For location reports an imminent peril and a private call count too (TS 23.280 table 10.9.2.1-1). */
    private boolean isUrgent() {
        return inEmergency()
                || hasOwn(CallType.IMMINENT_PERIL)
                || (table.privateCall() instanceof NetworkCall call
                        && call.party.urgency().own() != CallType.BASIC);
    }

    private boolean hasOwn(CallType type) {
        List<Group> all = uplink.policy.profile().groups();
        for (int i = 0; i < all.size(); i++) { // with no iterator, since a timer asks
            if (requireNonNull(groups.get(all.get(i).id())).ownType() == type) return true;
        }
        return false;
    }

    /** Null for a private call or a broadcast. */
    @Nullable
    Chat chatOf(Party party) {
        return party.kind() == CallKind.GROUP ? groupOf(party).chat : null;
    }

    void requireRoomForChat() throws Refusal {
        if (list().stream().filter(NetworkCall::isStanding).count() >= MAX_CHATS)
            throw new Refusal("it is in " + MAX_CHATS + " chat groups already");
    }

    boolean hasOwnAlert(Party party) {
        return !party.isPrivate() && groupOf(party).alert.isRaised();
    }

    CallType typeOfGroup(Party party) {
        return groupOf(party).type();
    }

    /** A call that the user makes. */
    NetworkCall open(Party party) throws Refusal {
        if (!party.isPrivate()) return open(party, security.of(groupOf(party).config));
        if (!uplink.policy.profile().privateCalls().srtp()) return open(party, Protection.NONE);

        return open(party, security.keyless());
    }

    private NetworkGroup groupOf(Party group) {
        return requireNonNull(groups.get(group.id()));
    }

    private NetworkCall open(Party party, Protection protection) throws Refusal {
        if (!service.isInService()) throw new Refusal("There is no service. Wait for the radio to reach its server.");
        if (protection.isOn()) security.requireServerKey();
        try {
            NetworkCall call = new NetworkCall(this, party, protection);
            table.add(call);
            return call;
        } catch (IOException noPorts) {
            throw new Refusal(String.valueOf(noPorts.getMessage()));
        }
    }

    /** TS 24.379 10.1.1.2.1.4, 10.1.1.2.1.5, 11.1.1.2.1.4. */
    void downgrade(Party party) throws Refusal {
        Urgency urgency = party.urgency();
        if (urgency.type() == CallType.BASIC) throw new Refusal("The private call is not an emergency call.");
        if (urgency.isBeingCancelled()) return;
        if (urgency.own() != urgency.type()) uplink.policy.requireDowngrade(party.kind(), urgency.type());
        NetworkCall call = with(party);
        if (call != null && call.phase().isAnswered())
            call.modifications.downgrade(alerts.isRaised()
                    || (!party.isPrivate() && !groupOf(party).alert.carried.isEmpty()));
        else downgradeWithoutCall(party);
    }

    /** A group's emergency outlasts its call (TS 24.379 12.1.1.5). Without service it ends in this radio alone. */
    void downgradeWithoutCall(Party party) {
        CallType ended = party.urgency().type();
        party.urgency().cancel(ended);
        Part info = uplink.infoFor(party.id())
                .set(Urgency.indicationOf(ended), false)
                .toPart();
        if (service.isInService())
            uplink.send("MESSAGE", Uplink.requestToClients().with(info), reply -> onDowngraded(party, ended, reply));
        else onDowngraded(party, ended, Reply.OK);
    }

    private void onDowngraded(Party party, CallType ended, Reply reply) {
        party.urgency().onCancelAnswered(ended, reply.isSuccess());
        NetworkCall begunSince = with(party);
        if (!reply.isSuccess()) party.tellRefused(uplink, "the downgrade", reply);
        else if (begunSince != null) begunSince.tellType(uplink.policy.id());
        else party.tell(uplink, Event.CALL_TYPE, uplink.policy.id());
    }

    /** An alert may come and go with a re-INVITE (TS 24.379 10.1.1.2.1.6). */
    void followAlert(Party party, McpttInfo info, Content request) {
        NetworkGroup group = groups.get(party.id());
        if (group != null) group.alert.follow(info, request);
    }

    /** Null if the invitation was refused. */
    @Nullable
    NetworkCall onInvite(Party party, Session session, Content invite, McpttInfo info) {
        // With no offer in the INVITE, the radio makes one in its 200 (RFC 3261 13.2.1).
        boolean offers = invite.body(Part.SDP).isPresent();
        NetworkSdp offer = offers ? Negotiation.read(uplink, invite, null).orElse(null) : null;
        if (offers && offer == null) return refuse(session, Reply.NOT_ACCEPTABLE);
        if (offer != null && !party.isPrivate() && !security.admits(groupOf(party).config, offer.srtp()))
            return refuse(session, Reply.NOT_ACCEPTABLE);
        boolean keyed = party.isPrivate()
                && (uplink.policy.profile().privateCalls().srtp()
                        || (offer != null && offer.srtp())
                        || invite.body(Part.SDP).flatMap(KeyManagement::find).isPresent());
        NetworkCall before = with(party);
        if (before == null ? party.isPrivate() && table.privateCall() != null : before.phase() == Call.Phase.CONNECTING)
            return refuse(session, Reply.BUSY);
        if (before == null && list().size() >= (info.is(Parameter.EMERGENCY) ? 2 * MAX_CALLS : MAX_CALLS)) {
            uplink.tally.count(Tally.Of.OVER_LIMIT);
            return refuse(session, Reply.BUSY);
        }
        try {
            NetworkCall call = keyed ? open(party, security.keyless()) : open(party);
            // A server that invites the radio to a call that it is in has forgotten the old session.
            if (before != null) before.hangUp("replaced");
            if (keyed) call.onKeyedInvite(session, invite, info, offer);
            else call.onInvite(session, invite, info, offer);
            return call;
        } catch (Refusal refusal) {
            if (keyed) security.onRefused("A private call from " + party.id(), refusal.getMessage());
            else uplink.notices.fault(refusal.getMessage());
            return refuse(session, keyed ? Reply.NOT_AUTHENTIC : Reply.NOT_ACCEPTABLE);
        }
    }

    static @Nullable NetworkCall refuse(Session session, Reply reply) {
        session.respond(reply);
        return null;
    }
}
