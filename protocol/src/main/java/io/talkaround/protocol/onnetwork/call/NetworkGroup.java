package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.Modes;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.onnetwork.service.Service;
import org.jspecify.annotations.Nullable;

/** What the network bearer keeps for one group, call or no call. */
final class NetworkGroup implements Talkgroup {
    final Group config;
    final Party party;
    final Party broadcast;
    final GroupAlert alert;

    private final Sessions sessions;
    private final Service service;

    NetworkGroup(Group config, Sessions sessions, Service service, Alerts alerts, Modes modes) {
        this.config = config;
        this.sessions = sessions;
        this.service = service;
        party = Party.of(config, CallKind.GROUP, () -> modes.onOwnCallEnded(Via.NETWORK, config));
        broadcast = Party.of(config, CallKind.BROADCAST, () -> {});
        alert = new GroupAlert(sessions.uplink, config, party, alerts, service::isInService);
    }

    /** The group's call, which is started or accepted if need be. */
    private NetworkCall join(CallType wanted, boolean withFloor) throws Refusal {
        sessions.security.of(config).require();
        NetworkCall call = sessions.with(party);
        if (call == null && wanted == CallType.BASIC && !sessions.inEmergency()) call = formerBroadcast();
        if (call != null) {
            call.accept();
            return call;
        }
        CallType type = sessions.uplink.policy.typeOfNewCall(config, wanted, sessions.inEmergency());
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
        return join(CallType.BASIC, true).media;
    }

    @Override
    public void talk(CallType wanted) throws Refusal {
        if (party.urgency().isUpgrade(wanted) && sessions.with(party) != null)
            sessions.uplink.policy.requireUpgrade(config, wanted);
        join(wanted, true).talk(wanted);
    }

    @Override
    public void carryOn(CallType type) throws Refusal {
        if (!service.isInService()) return;
        NetworkCall call = join(type, false);
        if (party.urgency().isUpgrade(type)) call.modifications.upgrade(type);
    }

    @Override
    public Talkpath broadcast() throws Refusal {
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
        return party.urgency().own();
    }

    @Override
    public void raiseAlert() {
        alert.raise();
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
