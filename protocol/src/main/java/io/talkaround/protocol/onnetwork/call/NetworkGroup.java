package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.CarriedType;
import io.talkaround.protocol.client.Modes;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.onnetwork.service.Service;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the network bearer keeps for one group, call or no call. */
final class NetworkGroup implements Talkgroup {
    final Group config;
    final Party party;
    final Party broadcast;
    final GroupAlert alert;
    final Chat chat;

    private final Sessions sessions;
    private final Service service;
    private final CarriedType carried = new CarriedType();

    NetworkGroup(Group config, Sessions sessions, Service service, Alerts alerts, Modes modes) {
        this.config = config;
        this.sessions = sessions;
        this.service = service;
        party = Party.of(config, CallKind.GROUP, () -> modes.onOwnCallEnded(Via.NETWORK, config));
        broadcast = Party.of(config, CallKind.BROADCAST, () -> {});
        alert = new GroupAlert(sessions.uplink, config, party, alerts, service::isInService);
        chat = new Chat(sessions.uplink, config, this::enterChat);
    }

    /** Of the user's emergencies only one in this group goes with it, or an alert would raise every chat group. */
    private void enterChat() throws Refusal {
        if (!service.isInService() || service.hasLeft(config) || sessions.with(party) != null) return;
        sessions.security.of(config).require();
        sessions.requireRoomForChat();
        sessions.open(party).joinUnasked(party.urgency().own()); // also one that a gateway carries
    }

    /** The group has been taken away or given back. Nobody is cut off from an own emergency. */
    void onAffiliation() {
        if (!service.hasLeft(config)) {
            sessions.speech.scanner.answerback.note(config.name(), null); // the user may have talked directly meanwhile
            chat.joinIn(0);
        } else if (ownType() == CallType.BASIC && !alert.isRaised()) {
            for (Party each : List.of(party, broadcast)) {
                NetworkCall call = sessions.with(each);
                if (call != null) call.hangUp("deaffiliated");
            }
        }
    }

    /** TS 24.379 10.1.1.2.1.1, 10.1.2.2.1.1. An emergency or imminent peril call affiliates its caller (9.2.2.2.12). */
    private void requireCallable(CallType type) throws Refusal {
        sessions.uplink.policy.requireUsable(config, "Calls");
        if (type == CallType.BASIC && service.hasLeft(config))
            throw new Refusal("This user has been taken out of group " + config.name()
                    + ". Select the group to ask for it again.");
    }

    @Override
    public void onSelected() {
        service.askFor(config);
        chat.joinIn(0);
    }

    /** The group's call, which is started or accepted if need be. */
    private NetworkCall join(CallType wanted, boolean withFloor, boolean inEmergency) throws Refusal {
        sessions.security.of(config).require();
        NetworkCall call = sessions.with(party);
        if (call == null && wanted == CallType.BASIC && !inEmergency) call = formerBroadcast();
        if (call != null) {
            call.accept();
            return call;
        }
        CallType type = sessions.uplink.policy.typeOfNewCall(config, wanted, inEmergency);
        requireCallable(type);
        call = sessions.open(party);
        call.invite(type, withFloor);
        return call;
    }

    private @Nullable NetworkCall formerBroadcast() {
        NetworkCall call = sessions.with(broadcast);
        return call != null && call.isNormal() ? call : null;
    }

    @Override
    public Talkpath call() throws Refusal {
        carried.onWanted(CallType.BASIC, party.urgency().own());
        return join(CallType.BASIC, true, sessions.inEmergency()).media;
    }

    /** A server may forget the group's emergency with its call, so one that this radio has raised is named again. */
    @Override
    public Talkpath borrow() throws Refusal {
        return join(CallType.BASIC, true, party.urgency().own() == CallType.EMERGENCY).media;
    }

    @Override
    public void talk(CallType asked) throws Refusal {
        // A user in an emergency starts emergency calls, and a chat call has always begun already.
        boolean raises = chat.isChat()
                && sessions.inEmergency()
                && sessions.uplink.policy.mayUpgrade(config, CallType.EMERGENCY);
        CallType wanted = raises && sessions.with(party) != null ? CallType.EMERGENCY : asked;
        carried.onWanted(wanted, party.urgency().own());
        if (party.urgency().isUpgrade(wanted) && sessions.with(party) != null)
            sessions.uplink.policy.requireUpgrade(config, wanted);
        join(wanted, true, sessions.inEmergency()).talk(wanted);
    }

    @Override
    public void carryOn(CallType type) throws Refusal {
        carried.onWanted(type, party.urgency().own());
        raise(type, sessions.inEmergency());
    }

    @Override
    public void carry(CallType type) throws Refusal {
        sessions.uplink.policy.requireUpgrade(config, type);
        carried.onCarried(type, party.urgency().own());
        raise(type, false);
    }

    private void raise(CallType type, boolean inEmergency) throws Refusal {
        if (!service.isInService()) return;
        NetworkCall call = join(type, false, inEmergency);
        if (party.urgency().isUpgrade(type)) call.modifications.upgrade(type);
    }

    @Override
    public Talkpath broadcast() throws Refusal {
        requireCallable(CallType.BASIC);
        NetworkCall former = formerBroadcast();
        if (former != null) former.hangUp("replaced");
        if (sessions.with(broadcast) != null)
            throw new Refusal("Group " + config.name() + " has a broadcast call already.");
        NetworkCall call = sessions.open(broadcast);
        call.invite(CallType.BASIC, true);
        return call.media;
    }

    @Override
    public void downgrade() throws Refusal {
        sessions.downgrade(party);
    }

    @Override
    public CallType type() {
        return party.urgency().type();
    }

    @Override
    public CallType ownType() {
        return carried.usersOf(party.urgency().own());
    }

    @Override
    public boolean isOpen() {
        return !service.hasLeft(config) && sessions.uplink.policy.typeOf(config) != GroupType.PRECONFIGURED;
    }

    @Override
    public boolean isChanging() {
        return party.urgency().isPending();
    }

    @Override
    public void carryAlert(UserInEmergency who) {
        alert.carried.raise(who);
    }

    @Override
    public void endAlertOf(McpttId user) {
        alert.carried.end(user);
    }

    @Override
    public void raiseAlert() {
        try {
            sessions.uplink.policy.requireUsable(config, "Alerts"); // 12.1.1.1
            alert.raise();
        } catch (Refusal refusal) {
            sessions.uplink.notices.fault(refusal.getMessage() + " This one goes out in direct mode only.");
        }
    }

    @Override
    public void cancelAlert() {
        alert.cancel();
    }

    @Override
    public boolean isAlerting() {
        return alert.isRaised();
    }
}
