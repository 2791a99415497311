package io.talkaround.protocol.onnetwork;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.body.McpttInfo;
import io.talkaround.protocol.body.McpttInfo.Parameter;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.sdp.KeyManagement;
import io.talkaround.protocol.sdp.NetworkSdp;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Part;
import io.talkaround.protocol.signalling.Reply;
import io.talkaround.protocol.signalling.Session;
import io.talkaround.protocol.srtp.Protection;
import io.talkaround.protocol.srtp.Security;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The sessions that the radio has, and which invitations it takes. */
final class Calls {
    /** Each costs two sockets. Emergency calls are taken up to twice this. */
    static final int MAX_CALLS = 32;

    private static final Reply BUSY = new Reply(486, "Busy Here");

    private final Uplink uplink;
    private final Service service;
    private final Map<McpttId, Membership> groups;
    private final List<Call> all = new ArrayList<>();

    Calls(Uplink uplink, Service service, Map<McpttId, Membership> groups) {
        this.service = service;
        this.groups = groups;
        this.uplink = uplink;
    }

    /** A copy, so that calls may end while it is gone through. */
    List<Call> list() {
        return List.copyOf(all);
    }

    /** Allocates nothing: every press comes here. */
    @Nullable
    Call with(Party party) {
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).party.equals(party)) return all.get(i);
        }
        return null;
    }

    @Nullable
    Call privateCall() {
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).party.isPrivate()) return all.get(i);
        }
        return null;
    }

    /** A call that the user makes. */
    Call open(Party party) throws Refusal {
        if (!party.isPrivate())
            return open(party, uplink.ue.security().of(membership(party).config()));
        if (!uplink.ue.profile().privateCalls().srtp()) return open(party, Protection.NONE);
        uplink.ue.security().requireIdentity();
        return open(party, uplink.ue.security().keyless());
    }

    private Membership membership(Party group) {
        return requireNonNull(groups.get(group.id()));
    }

    private Call open(Party party, Protection protection) throws Refusal {
        if (!service.isInService()) throw new Refusal("There is no service. Wait for the radio to reach its server.");
        if (protection.isOn()) uplink.ue.security().requireServerKey();
        try {
            Call call = new Call(uplink, party, protection, this);
            all.add(call);
            return call;
        } catch (IOException noPorts) {
            throw new Refusal(String.valueOf(noPorts.getMessage()));
        }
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
        Ue ue = uplink.ue;
        party.urgency().onCancelAnswered(ended, reply.isSuccess());
        Call begunSince = with(party);
        if (!reply.isSuccess()) uplink.refused(party, "the downgrade", reply);
        else if (begunSince != null) begunSince.tellType(ue.id());
        else
            ue.tell(ue.notice(Event.CALL_TYPE, party.kind(), party.urgency().type(), party.name())
                    .details(ue.id(), 0, null));
    }

    void remove(Call call) {
        all.remove(call);
    }

    /** An alert may come and go with a re-INVITE (TS 24.379 10.1.1.2.1.6). */
    void followAlert(Party party, McpttInfo info, Content request) {
        Membership group = groups.get(party.id());
        if (group != null) group.alert().follow(info, request);
    }

    /** Null if the invitation was refused. */
    @Nullable
    Call onInvite(Party party, Session session, Content invite, McpttInfo info) {
        NetworkSdp offer = Negotiation.read(uplink, invite).orElse(null);
        if (offer == null) return refuse(session, Reply.NOT_ACCEPTABLE);
        Security security = uplink.ue.security();
        if (!party.isPrivate() && !security.admits(membership(party).config(), offer.srtp()))
            return refuse(session, Reply.NOT_ACCEPTABLE);
        boolean keyed = party.isPrivate()
                && (uplink.ue.profile().privateCalls().srtp()
                        || offer.srtp()
                        || invite.body(Part.SDP).flatMap(KeyManagement::find).isPresent());
        Call before = party.isPrivate() ? privateCall() : with(party);
        if (before != null && (before.isCalling() || !before.party.id().equals(party.id())))
            return refuse(session, BUSY);
        if (before == null && all.size() >= (info.is(Parameter.EMERGENCY) ? 2 * MAX_CALLS : MAX_CALLS)) {
            uplink.ue.tally().count(Tally.Of.OVER_LIMIT);
            return refuse(session, BUSY);
        }
        try {
            Call call = keyed ? open(party, security.keyless()) : open(party);
            // A server that invites the radio to a call that it is in has forgotten the old session.
            if (before != null) before.hangUp("replaced");
            if (keyed) call.onKeyedInvite(session, invite, info, offer);
            else call.onInvite(session, invite, info, offer);
            return call;
        } catch (Refusal refusal) {
            if (keyed) security.onRefused("A private call from " + party.id(), refusal.getMessage());
            else uplink.ue.fault(refusal.getMessage());
            return refuse(session, keyed ? Reply.NOT_AUTHENTIC : Reply.NOT_ACCEPTABLE);
        }
    }

    static @Nullable Call refuse(Session session, Reply reply) {
        session.respond(reply);
        return null;
    }
}
