package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.body.McpttInfo;
import io.talkaround.protocol.body.McpttInfo.Parameter;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Reply;
import io.talkaround.protocol.signalling.Session;
import io.talkaround.protocol.signalling.Signalling;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sorts what the server sends outside a session. */
final class Inbox implements Signalling.Listener {
    private static final Reply NOT_A_MEMBER = new Reply(403, "Forbidden");

    private final Uplink uplink;
    private final Service service;
    private final Calls calls;
    private final Map<McpttId, Membership> groups;
    private final OnNetworkClient.Watcher watcher;

    Inbox(
            Uplink uplink,
            Service service,
            Calls calls,
            Map<McpttId, Membership> groups,
            OnNetworkClient.Watcher watcher) {
        this.uplink = uplink;
        this.service = service;
        this.calls = calls;
        this.groups = groups;
        this.watcher = watcher;
    }

    @Override
    public void onRegistered() {
        service.onRegistered();
    }

    @Override
    public void onLost(String why) {
        uplink.ue.fault(why);
        service.onLost();
        calls.list().forEach(call -> call.drop("service lost"));
    }

    @Override
    public Session.Listener onInvite(Content invite, Session session) {
        Call call = take(invite, session);
        return call == null ? Session.NOBODY : call;
    }

    private @Nullable Call take(Content invite, Session session) {
        McpttInfo info = McpttInfo.of(invite).orElse(null);
        if (info == null) return Calls.refuse(session, uplink.malformedXml());
        Membership group = info.id(Parameter.CALLING_GROUP)
                .or(() -> info.id(Parameter.REQUEST_URI))
                .map(groups::get)
                .orElse(null);
        Party party;
        if (info.text(Parameter.SESSION_TYPE).orElse("").matches("private|first-to-answer")) {
            party = info.id(Parameter.CALLING_USER).map(Party::of).orElse(null);
            if (party == null) return Calls.refuse(session, uplink.malformedXml());
        } else if (group == null) {
            uplink.ue.tally().count(Tally.Of.MISDIRECTED_CALL_CONTROL);
            return Calls.refuse(session, NOT_A_MEMBER);
        } else {
            party = info.is(Parameter.BROADCAST) ? group.broadcast() : group.party();
            if (info.is(Parameter.ALERT)) group.alert().follow(info, invite);
        }
        service.onInvited();
        if (!watcher.takesCalls()) return Calls.refuse(session, new Reply(486, "Busy Here"));
        return calls.onInvite(party, session, invite, info);
    }

    /** 12.1.1.3. A message of another service, such as a location configuration, is accepted and not used. */
    @Override
    public Reply onMessage(Content message) {
        McpttInfo info = McpttInfo.ofOptional(message).orElse(null);
        if (info == null) return uplink.malformedXml();
        Membership group = info.id(Parameter.CALLING_GROUP)
                .or(() -> info.id(Parameter.REQUEST_URI))
                .map(groups::get)
                .orElse(null);
        if (group == null) {
            if (info.is(Parameter.ALERT_RECEIVED))
                groups.values().forEach(each -> each.alert().follow(info, message));
            return Reply.OK;
        }
        group.alert().follow(info, message);
        Call call = calls.with(group.party());
        if (call == null) group.urgency().follow(info);
        else call.follow(info);
        return Reply.OK;
    }
}
