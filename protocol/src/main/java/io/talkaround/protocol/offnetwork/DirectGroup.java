package io.talkaround.protocol.offnetwork;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.CarriedType;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.offnetwork.alert.EmergencyAlert;
import io.talkaround.protocol.offnetwork.broadcast.BroadcastCall;
import io.talkaround.protocol.offnetwork.groupcall.GroupCall;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Alert;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Broadcast;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.BroadcastEnd;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Probe;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToGroup;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.MediaPlane;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.time.MachineStatus;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The machines that the direct bearer has for one group. */
final class DirectGroup implements Talkgroup {
    final Group group;
    final InetSocketAddress floorPort;
    private final GroupCall call;
    private final BroadcastCall broadcast;
    private final EmergencyAlert alert;
    private final Alerts alerts;
    private final CarriedType carried = new CarriedType();

    DirectGroup(Group group, Air air, MediaPlane plane, Parts radio) throws IOException {
        this.group = group;
        floorPort = group.media().floor();
        Policy policy = radio.policy();
        alerts = radio.alerts();
        call = new GroupCall(
                group, plane.newSession(CallKind.GROUP, group.name()), air, policy, radio.timers(), radio.calls());
        broadcast = new BroadcastCall(
                group, plane.newSession(CallKind.BROADCAST, group.name()), air, policy, radio.timers(), radio.calls());
        alert = new EmergencyAlert(group, policy.profile().user(), air, radio.timers(), alerts);
        Protection protection = radio.security().of(group);
        call.path().protectWith(protection);
        broadcast.path().protectWith(protection);
        plane.keepListening(group.media(), protection, new LateEntry(group, call, air, plane, radio.timers()));
        plane.shunBroadcastWhile(group.media(), broadcast::isUnwanted);
    }

    void onMessage(ToGroup message) {
        if (message instanceof Probe) onProbe();
        else if (message instanceof Announcement announcement) call.onAnnouncement(announcement);
        else if (message instanceof GroupAccept accept) call.onAccept(accept);
        else if (message instanceof TypeEnd end) call.onTypeEnd(end);
        else if (message instanceof Broadcast heard) broadcast.onBroadcast(heard);
        else if (message instanceof BroadcastEnd end) broadcast.onEnd(end);
        else if (message instanceof Alert heard) alert.onAlert(heard);
        else if (message instanceof AlertSignal signal) alert.onSignal(signal);
    }

    private void onProbe() {
        call.onProbe();
        broadcast.onProbe();
    }

    @Override
    public Talkpath call() throws Refusal {
        carried.onWanted(CallType.BASIC, call.ownType());
        call.initiate(CallType.BASIC, alerts.isRaised());
        return call.path();
    }

    @Override
    public void talk(CallType wanted) throws Refusal {
        carried.onWanted(wanted, call.ownType());
        call.initiate(wanted, alerts.isRaised());
        call.path().press();
    }

    @Override
    public void carryOn(CallType type) throws Refusal {
        carried.onWanted(type, call.ownType());
        if (!type.outranks(type())) return;
        call.path().passFloor();
        call.initiate(type, alerts.isRaised());
    }

    @Override
    public Talkpath broadcast() throws Refusal {
        broadcast.initiate();
        return broadcast.path();
    }

    @Override
    public void downgrade() throws Refusal {
        call.downgrade();
    }

    @Override
    public void withdraw() throws Refusal {
        call.withdraw();
    }

    @Override
    public CallType type() {
        return call.phase().isAnswered() ? call.path().type() : CallType.BASIC;
    }

    @Override
    public CallType ownType() {
        return carried.usersOf(call.ownType());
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

    @Override
    public Talkpath borrow() throws Refusal {
        call.initiate(CallType.BASIC, false);
        return call.path();
    }

    @Override
    public void carry(CallType type) throws Refusal {
        carried.onCarried(type, call.ownType());
        call.path().passFloor();
        call.initiate(type, false);
    }

    @Override
    public boolean hasLapsed() {
        return !call.phase().isAnswered() || call.hasLapsed();
    }

    @Override
    public @Nullable McpttId raisedBy() {
        return type() == CallType.BASIC ? null : call.lastChanger();
    }

    @Override
    public void askType() {
        call.sendProbe();
    }

    @Override
    public void carryAlert(UserInEmergency who) {
        alert.sendFor(who);
    }

    @Override
    public void endAlertOf(McpttId user) {
        alert.cancelFor(user);
    }

    void switchOff() {
        call.path().floor().releasePtt();
        call.path().floor().cancelQueuedRequest();
        broadcast.hangUp();
    }

    List<MachineStatus> status() {
        List<MachineStatus> all = new ArrayList<>(call.status());
        all.addAll(broadcast.status());
        all.add(alert.status());
        return all;
    }
}
