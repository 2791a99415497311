package io.talkaround.protocol.onnetwork.call;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Bearer;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.onnetwork.service.Service;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Throttle;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Through a server. The radio is affiliated to all of its groups, and takes part in all of their calls. */
public final class NetworkBearer implements Bearer {
    /** Chat groups are joined one after another. */
    private static final long JOIN_SPACING_NS = 50_000_000;

    private final Parts radio;
    private final Uplink uplink;
    private final Service service;
    private final Sessions sessions;
    private final Map<McpttId, NetworkGroup> groups = new LinkedHashMap<>();
    private final Throttle doubts = new Throttle(1, Duration.ofSeconds(5));

    public NetworkBearer(Parts radio, Network network, Signalling signalling, MediaChannel.Opener channels) {
        this.radio = radio;
        uplink = new Uplink(radio, network, signalling);
        service = new Service(
                uplink,
                this::onService,
                group -> requireNonNull(groups.get(group.id())).onAffiliation());
        sessions = new Sessions(radio, uplink, channels, service, groups);
        for (Group group : radio.policy().profile().groups())
            groups.put(group.id(), new NetworkGroup(group, sessions, service, radio.alerts(), radio.modes()));
        signalling.listen(new Inbox(uplink, service, sessions, groups, radio.modes(), radio.alerts()));
        radio.policy().onTypeChanged(id -> requireNonNull(groups.get(id)).chat.joinIn(0));
        radio.modes().setStableFor(network.stableFor());
        radio.modes().attach(this);
    }

    private void onService(boolean available) {
        if (available) {
            int chats = 0;
            for (NetworkGroup group : groups.values()) {
                group.alert.onService();
                if (group.chat.isChat()) group.chat.joinIn(chats++ * JOIN_SPACING_NS);
            }
            sessions.location.onService();
        }
        radio.modes().onChange(this);
    }

    /** The access token has changed. */
    public void authoriseAgain() {
        service.authoriseAgain();
    }

    @Override
    public Via via() {
        return Via.NETWORK;
    }

    @Override
    public boolean isUp() {
        return service.isInService();
    }

    @Override
    public Talkgroup group(Group group) {
        return requireNonNull(groups.get(group.id()));
    }

    @Override
    public Talkpath callPrivate(McpttId peer) throws Refusal {
        NetworkCall call = sessions.open(Party.of(peer));
        call.invite(uplink.policy.typeOfPrivateCall(sessions.inEmergency()), true);
        return call.media;
    }

    @Override
    public void upgradePrivateCall() throws Refusal {
        uplink.policy.require(Permission.PRIVATE_EMERGENCY);
        privateCall().talk(CallType.EMERGENCY);
    }

    @Override
    public void downgradePrivateCall() throws Refusal {
        sessions.downgrade(privateCall().party);
    }

    private NetworkCall privateCall() {
        return (NetworkCall) requireNonNull(radio.calls().privateCall());
    }

    /** The user's own emergencies wait for the server's return, unless direct mode takes them over. */
    @Override
    public void onDown() {
        sessions.list().forEach(call -> call.hangUp("service lost"));
        for (NetworkGroup group : groups.values()) {
            if (uplink.network.pinned()) group.party.urgency().keepOwn();
            else group.party.urgency().clear();
        }
    }

    @Override
    public boolean answerRequest(boolean accepted) {
        return service.requests.answer(accepted);
    }

    @Override
    public void doubt() {
        if (doubts.admits(uplink.timers.nowNs())) uplink.signalling.check();
    }

    @Override
    public long probe() {
        uplink.signalling.check();
        return uplink.signalling.unansweredForNs();
    }

    @Override
    public void switchOff() {
        groups.values().forEach(group -> group.chat.stayOut());
        sessions.location.onLost();
        sessions.list().forEach(call -> call.hangUp("switched off"));
        service.logOff();
    }

    @Override
    public List<MachineStatus> status() {
        List<MachineStatus> all = new ArrayList<>();
        for (NetworkCall call : sessions.list()) {
            all.addAll(call.status());
            if (call.party.isPrivate()) all.addAll(call.party.urgency().status(call.party));
        }
        for (NetworkGroup group : groups.values()) {
            all.add(service.status(group.config));
            all.addAll(group.party.urgency().status(group.party));
            all.add(group.alert.status());
        }
        sessions.location.status().ifPresent(all::add);
        return all;
    }
}
