package io.talkaround.protocol.offnetwork;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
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
import java.util.ArrayList;
import java.util.List;

/** The machines that the direct bearer has for one group. */
final class DirectGroup implements Talkgroup {
    final Group group;

    private final GroupCall call;
    private final BroadcastCall broadcast;
    private final EmergencyAlert alert;
    private final Alerts alerts;

    DirectGroup(Group group, Air air, MediaPlane plane, Parts radio) throws IOException {
        this.group = group;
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
        call.initiate(CallType.BASIC, alerts.isRaised());
        return call.path();
    }

    @Override
    public void talk(CallType wanted) throws Refusal {
        call.initiate(wanted, alerts.isRaised());
        call.path().press();
    }

    @Override
    public void carryOn(CallType type) throws Refusal {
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
        return call.ownType();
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
