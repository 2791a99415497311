package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.body.McpttInfo;
import io.talkaround.protocol.body.McpttInfo.Parameter;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.sdp.NetworkSdp;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Reply;
import io.talkaround.protocol.signalling.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sessions that the radio has, and which invitations it takes. */
final class Calls {
    /** Each costs two sockets. Emergency calls are taken up to twice this. */
    static final int MAX_CALLS = 32;

    private static final Reply BUSY = new Reply(486, "Busy Here");

    private final Uplink uplink;
    private final List<Call> all = new ArrayList<>();

    Calls(Uplink uplink) {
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

    Call open(Party party) throws Refusal {
        try {
            Call call = new Call(uplink, party, all::remove);
            all.add(call);
            return call;
        } catch (IOException noPorts) {
            throw new Refusal(String.valueOf(noPorts.getMessage()));
        }
    }

    /** Null if the invitation was refused. */
    @Nullable
    Call onInvite(Party party, Session session, Content invite, McpttInfo info) {
        NetworkSdp offer = Negotiation.read(uplink, invite).orElse(null);
        if (offer == null) return refuse(session, Reply.NOT_ACCEPTABLE);
        Call before = party.isPrivate() ? privateCall() : with(party);
        if (before != null && (before.isCalling() || !before.party.id().equals(party.id())))
            return refuse(session, BUSY);
        if (before == null && all.size() >= (info.is(Parameter.EMERGENCY) ? 2 * MAX_CALLS : MAX_CALLS)) {
            uplink.ue.tally().count(Tally.Of.OVER_LIMIT);
            return refuse(session, BUSY);
        }
        try {
            Call call = open(party);
            // A server that invites the radio to a call that it is in has forgotten the old session.
            if (before != null) before.hangUp("replaced");
            call.onInvite(session, invite, info, offer);
            return call;
        } catch (Refusal refusal) {
            uplink.fault(refusal.getMessage());
            return refuse(session, Reply.NOT_ACCEPTABLE);
        }
    }

    static @Nullable Call refuse(Session session, Reply reply) {
        session.respond(reply);
        return null;
    }
}
