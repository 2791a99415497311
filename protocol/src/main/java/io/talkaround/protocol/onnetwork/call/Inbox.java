package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.Modes;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.AffiliationCommand;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.service.Service;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts what the server sends outside a session. */
final class Inbox implements Signalling.Listener {
    private static final Reply NOT_A_MEMBER = new Reply(403, "Forbidden");

    /** For an alert in a group that the codeplug lacks, or in none. */
    private static final String OTHER_GROUP = "(other)";

    private final Uplink uplink;
    private final Service service;
    private final Sessions calls;
    private final Map<McpttId, NetworkGroup> groups;
    private final Modes modes;
    private final HeardAlerts strangers;

    Inbox(
            Uplink uplink,
            Service service,
            Sessions calls,
            Map<McpttId, NetworkGroup> groups,
            Modes modes,
            Alerts alerts) {
        strangers = new HeardAlerts(uplink, alerts, OTHER_GROUP);
        this.uplink = uplink;
        this.service = service;
        this.calls = calls;
        this.groups = groups;
        this.modes = modes;
    }

    @Override
    public void onRegistered() {
        service.onRegistered();
    }

    @Override
    public void onLost(String why) {
        uplink.notices.fault(why);
        service.onLost();
        calls.location.onLost();
        calls.list().forEach(call -> call.drop("service lost"));
    }

    @Override
    public Session.Listener onInvite(Content invite, Session session) {
        NetworkCall call = take(invite, session);
        return call == null ? Session.NOBODY : call;
    }

    private @Nullable NetworkCall take(Content invite, Session session) {
        McpttInfo info = McpttInfo.of(invite).orElse(null);
        if (info == null) return Sessions.refuse(session, uplink.malformedXml());
        NetworkGroup group = info.id(Parameter.CALLING_GROUP)
                .or(() -> info.id(Parameter.REQUEST_URI))
                .map(groups::get)
                .orElse(null);
        Party party;
        if (info.text(Parameter.SESSION_TYPE).orElse("").matches("private|first-to-answer")) {
            party = info.id(Parameter.CALLING_USER).map(Party::of).orElse(null);
            if (party == null) return Sessions.refuse(session, uplink.malformedXml());
        } else if (group == null) {
            uplink.tally.count(Tally.Of.MISDIRECTED_CALL_CONTROL);
            strangers.follow(info, invite);
            return Sessions.refuse(session, NOT_A_MEMBER);
        } else {
            party = info.is(Parameter.BROADCAST) ? group.broadcast : group.party;
            if (info.is(Parameter.ALERT)) group.alert.follow(info, invite);
        }
        service.onInvited();
        if (service.isInService()) modes.onCalledByServer();
        NetworkCall call = service.isInService()
                ? calls.onInvite(party, session, invite, info)
                : Sessions.refuse(session, Reply.BUSY);
        if (call == null) showEmergency(party, info);
        return call;
    }

    /** The call cannot be taken, but the user hears of its emergency. */
    private void showEmergency(Party party, McpttInfo info) {
        CallType before = party.urgency().type();
        NetworkCall call = party.isPrivate() ? null : calls.with(party);
        if (call == null) party.urgency().followRise(info);
        else call.followRise(info);
        if (party.urgency().type() != before && (call == null || call.phase() == Call.Phase.CONNECTING))
            party.tell(
                    uplink,
                    info.is(Parameter.EMERGENCY) ? Event.EMERGENCY_IGNORED : Event.CALL_TYPE,
                    info.id(Parameter.CALLING_USER).orElse(null));
    }

    /** 9.2.1.5, 12.1.1.3, 13.3. A message of any other service is accepted and not used. */
    @Override
    public Reply onMessage(Content message) {
        McpttInfo info = McpttInfo.ofOptional(message).orElse(null);
        if (info == null) return uplink.malformedXml();
        if (message.body(AffiliationCommand.TYPE).isPresent())
            return service.requests.onMessage(
                    message, info.id(Parameter.CALLING_USER).orElse(null));
        if (message.body(LocationReport.TYPE).isPresent() && (!isOfEmergency(info) || asksForLocation(message)))
            return calls.location.onMessage(message);
        NetworkGroup group = info.id(Parameter.CALLING_GROUP)
                .or(() -> info.id(Parameter.REQUEST_URI))
                .map(groups::get)
                .orElse(null);
        if (group == null) {
            if (info.is(Parameter.ALERT_RECEIVED)) groups.values().forEach(each -> each.alert.follow(info, message));
            else if (info.flag(Parameter.ALERT).isPresent()) strangers.follow(info, message);
            else uplink.tally.count(Tally.Of.IGNORED_CALL_CONTROL);
            return Reply.OK;
        }
        group.alert.follow(info, message);
        NetworkCall call = calls.with(group.party);
        CallType before = group.type();
        if (call == null) group.party.urgency().follow(info);
        else call.follow(info);
        if (call == null && group.type() != before)
            group.party.tell(
                    uplink, Event.CALL_TYPE, info.id(Parameter.CALLING_USER).orElse(null));
        return Reply.OK;
    }

    /** An alert has a Report. */
    private static boolean asksForLocation(Content message) {
        return LocationReport.rootOf(message)
                .flatMap(root -> root.child("Request").or(() -> root.child("Configuration")))
                .isPresent();
    }

    private static boolean isOfEmergency(McpttInfo info) {
        return Stream.of(Parameter.ALERT, Parameter.ALERT_RECEIVED, Parameter.EMERGENCY, Parameter.IMMINENT_PERIL)
                .anyMatch(indication -> info.flag(indication).isPresent());
    }
}
