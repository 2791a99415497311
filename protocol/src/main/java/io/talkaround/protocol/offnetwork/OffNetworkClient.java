package io.talkaround.protocol.offnetwork;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.alert.EmergencyAlert;
import io.talkaround.protocol.broadcast.BroadcastCall;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Refusals;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.floor.FloorParticipant;
import io.talkaround.protocol.floor.FloorStateName;
import io.talkaround.protocol.floormessage.FloorCause;
import io.talkaround.protocol.groupcall.GroupCall;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.monp.MonpMessage;
import io.talkaround.protocol.monp.MonpMessage.Alert;
import io.talkaround.protocol.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.monp.MonpMessage.ToGroup;
import io.talkaround.protocol.monp.MonpMessage.ToPeer;
import io.talkaround.protocol.monp.MonpReader;
import io.talkaround.protocol.privatecall.PrivateCall;
import io.talkaround.protocol.privatecall.PrivateLine;
import io.talkaround.protocol.session.MediaSession;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.talk.Talkpath;
import io.talkaround.protocol.talk.Transmitter;
import io.talkaround.protocol.time.MachineStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One radio's off-network MCPTT client. It listens to all of its groups.
 *
 * <p>One thread drives it: {@link #setTime}, then whatever packets, speech and commands there are, then {@link
 * #runTimers}, then nothing until {@link #nextDeadlineNs} or the next input.
 */
public final class OffNetworkClient implements Client {
    private final Ue ue;
    private final Transmitter transmitter;
    private final Map<McpttId, Talkgroup> groups = new LinkedHashMap<>();
    private final PrivateLine privateLine;
    private final FloodGate gate = new FloodGate();
    private Talkgroup selected;
    private int alertsRaised;
    private boolean suspended;

    /** Throws with a sentence for the user if the link cannot listen on the configured ports. */
    public OffNetworkClient(Profile profile, int ssrc, Host host) throws IOException {
        this(new Ue(profile, ssrc, host));
    }

    public OffNetworkClient(Ue ue) throws IOException {
        this.ue = ue;
        transmitter = ue.transmitter();
        for (Group group : ue.profile().groups())
            groups.put(group.id(), Talkgroup.listeningTo(group, ue, () -> !suspended));
        privateLine = new PrivateLine(ue);
        selected = groups.values().iterator().next();
        ue.scanner().select(selectedGroup());
    }

    // ---- Time

    public void setTime(long monotonicNs) {
        ue.timers().setTime(monotonicNs);
    }

    public void runTimers() {
        ue.timers().runExpired();
    }

    /** {@link Timers#NEVER} if no timer runs. */
    public long nextDeadlineNs() {
        return ue.timers().nextDeadlineNs();
    }

    // ---- The link and the microphone

    /** A datagram on the MONP port. Media come through the receivers that were given to the link. */
    public void onCallControl(ByteBuffer datagram, InetAddress from) {
        MonpMessage message = MonpReader.read(datagram).orElse(null);
        if (suspended && message != null && !(message instanceof Alert || message instanceof AlertSignal)) return;
        if (message != null && !gate.admits(message, from, ue.timers().nowNs())) {
            ue.tally().count(Tally.Of.OVER_LIMIT);
        } else if (message instanceof ToPeer toPeer) {
            privateLine.onMessage(toPeer, from);
        } else if (message instanceof ToGroup toGroup) {
            Talkgroup group = groups.get(toGroup.groupId());
            if (group == null) {
                ue.tally().count(Tally.Of.MISDIRECTED_CALL_CONTROL);
                return;
            }
            if (message instanceof GroupAccept accept) privateLine.learn(accept.sender(), from);
            if (message instanceof Alert alert) privateLine.learn(alert.originator(), from);
            group.onMessage(toGroup);
        } else {
            ue.tally().count(Tally.Of.MALFORMED_CALL_CONTROL);
        }
    }

    /** One AMR-WB frame in storage format. A {@code pause} holds no speech and may be left out. */
    public void onCapturedFrame(byte[] frame, int length, boolean pause) {
        transmitter.onFrame(frame, length, pause);
    }

    public void onCaptureEnded() {
        transmitter.onRecordingEnded();
    }

    // ---- The user

    @Override
    public void pressPtt() throws Refusal {
        PrivateCall privateCall = answeredPrivateCall();
        BroadcastCall broadcast = selected.broadcast();
        GroupCall call = selected.call();
        if (privateCall != null) {
            transmitter.press(privateCall.session());
        } else if (broadcast.isSending()) {
            transmitter.press(broadcast.session());
        } else if (broadcast.isReceiving()
                && !(call.isOngoing() && call.session().type() != CallType.BASIC)) {
            broadcast.session().onDenied(FloorCause.DENY_RECEIVE_ONLY); // TS 24.380 7.2.3.2.9
        } else {
            call.initiate(CallType.BASIC, inEmergency());
            transmitter.press(call.session());
        }
    }

    @Override
    public void releasePtt() {
        transmitter.release();
    }

    @Override
    public void callGroup(String name) throws Refusal {
        select(name);
        GroupCall call = selected.call();
        call.initiate(CallType.BASIC, inEmergency());
        MediaSession session = call.session();
        if (session.access() == Talkpath.Access.SETTING_UP && !transmitter.isFor(session))
            transmitter.holdFor(session, false);
    }

    @Override
    public void callBroadcast(String name) throws Refusal {
        BroadcastCall broadcast = named(name).broadcast();
        broadcast.initiate();
        select(name);
        transmitter.holdFor(broadcast.session(), false);
    }

    @Override
    public void callPrivate(McpttId peer) throws Refusal {
        transmitter.holdFor(privateLine.call(peer, inEmergency()).session(), false);
    }

    @Override
    public void upgrade(CallType type) throws Refusal {
        PrivateCall privateCall = answeredPrivateCall();
        if (privateCall != null) privateCall.upgrade(type);
        else selected.call().initiate(type, inEmergency());
        transmitter.press(
                privateCall != null ? privateCall.session() : selected.call().session());
    }

    @Override
    public void downgrade() throws Refusal {
        PrivateCall privateCall = answeredPrivateCall();
        if (privateCall != null) privateCall.downgrade();
        else selected.call().downgrade();
    }

    @Override
    public void raiseAlert(String group) throws Refusal {
        EmergencyAlert alert = named(group).alert();
        boolean already = alert.isRaised();
        alert.raise();
        if (!already) alertsRaised++;
    }

    @Override
    public void cancelAlert() throws Refusal {
        if (!inEmergency()) throw Refusals.noAlert();
        for (Talkgroup group : groups.values()) {
            if (group.alert().isRaised()) group.alert().cancel();
        }
        alertsRaised = 0;
    }

    @Override
    public void accept() throws Refusal {
        PrivateCall privateCall = privateLine.active();
        if (privateCall != null && privateCall.awaitsUser()) {
            privateCall.accept();
            return;
        }
        Talkgroup group = awaitingUser("accept");
        if (group.broadcast().awaitsUser()) {
            group.broadcast().accept();
        } else {
            select(group.config().name());
            group.call().accept();
        }
    }

    @Override
    public void reject() throws Refusal {
        PrivateCall privateCall = privateLine.active();
        if (privateCall != null && privateCall.awaitsUser()) {
            privateCall.release();
            return;
        }
        Talkgroup group = awaitingUser("reject");
        if (group.broadcast().awaitsUser()) group.broadcast().release();
        else group.call().release();
    }

    @Override
    public void hangUp() throws Refusal {
        PrivateCall privateCall = privateLine.active();
        BroadcastCall broadcast = broadcastToLeave();
        if (privateCall != null) {
            transmitter.beforeLeaving(privateCall.session());
            privateCall.release();
        } else if (broadcast != null) {
            transmitter.beforeLeaving(broadcast.session());
            broadcast.release();
        } else if (selected.call().isActive()) {
            transmitter.beforeLeaving(selected.call().session());
            selected.call().release();
        } else {
            throw Refusals.noCall();
        }
    }

    @Override
    public void select(String name) throws Refusal {
        selected = named(name);
        ue.scanner().select(selectedGroup());
    }

    @Override
    public void askQueuePosition() throws Refusal {
        FloorParticipant floor = floorInUse();
        if (floor.state() != FloorStateName.QUEUED) throw Refusals.notQueued();
        floor.askQueuePosition();
    }

    @Override
    public void cancelQueuedRequest() throws Refusal {
        FloorParticipant floor = floorInUse();
        if (floor.state() != FloorStateName.QUEUED && floor.state() != FloorStateName.PENDING_REQUEST)
            throw Refusals.notQueued();
        floor.cancelQueuedRequest();
    }

    @Override
    public void switchOff() {
        transmitter.finishNow();
        privateLine.release();
        for (Talkgroup group : groups.values()) {
            group.leaveFloor();
            group.broadcast().release();
        }
    }

    // ---- Changing mode

    /** Leaves the group and broadcast calls, and takes no more. Alerts are still sent and heard. */
    public void suspend() {
        suspended = true;
        privateLine.release();
        for (Talkgroup group : groups.values()) {
            group.leaveFloor();
            group.call().abandon();
            group.broadcast().abandon();
        }
    }

    public void resume() {
        suspended = false;
    }

    /** That user's alert has ended on-network. False if it is the own one, and the codeplug has it go on. */
    public boolean endAlert(String group, McpttId user) {
        try {
            if (!user.equals(ue.id()) || !ownAlerts().contains(group)) return true;
            named(group).alert().cancel();
            alertsRaised--;
            return true;
        } catch (Refusal notAllowed) {
            return false;
        }
    }

    public boolean hasPrivateCall() {
        return privateLine.active() != null;
    }

    @Override
    public Map<String, CallType> ownUrgentCalls() {
        Map<String, CallType> urgent = new LinkedHashMap<>();
        groups.values()
                .forEach(group -> urgent.put(group.config().name(), group.call().ownType()));
        urgent.values().removeIf(CallType.BASIC::equals);
        return urgent;
    }

    @Override
    public void carryOn(String group, CallType type) throws Refusal {
        named(group).call().session().passFloor();
        named(group).call().initiate(type, inEmergency());
    }

    // ---- What there is to know

    @Override
    public String selectedGroup() {
        return selected.config().name();
    }

    /** Whether speech is going out, as it does for a moment after PTT goes up. */
    public boolean isTransmitting() {
        return transmitter.onAir() != null;
    }

    @Override
    public List<String> ownAlerts() {
        return groups.values().stream()
                .filter(group -> group.alert().isRaised())
                .map(group -> group.config().name())
                .toList();
    }

    @Override
    public List<UserInEmergency> usersInEmergency() {
        return groups.values().stream().flatMap(Talkgroup::usersInEmergency).toList();
    }

    @Override
    public List<MachineStatus> status() {
        List<MachineStatus> all = new ArrayList<>();
        for (Talkgroup group : groups.values()) all.addAll(group.status());
        all.addAll(privateLine.status());
        return all;
    }

    public Map<String, Long> counters() {
        return ue.tally().counts();
    }

    private boolean inEmergency() {
        return alertsRaised > 0;
    }

    /** A call that only rings does not take the PTT button away from the group. */
    private @Nullable PrivateCall answeredPrivateCall() {
        PrivateCall call = privateLine.active();
        return call == null || call.awaitsUser() ? null : call;
    }

    private FloorParticipant floorInUse() {
        PrivateCall privateCall = answeredPrivateCall();
        return (privateCall != null ? privateCall.session() : selected.call().session()).floor();
    }

    private @Nullable BroadcastCall broadcastToLeave() {
        if (selected.broadcast().isOngoing() || selected.broadcast().awaitsUser()) return selected.broadcast();
        for (Talkgroup group : groups.values()) {
            if (group.broadcast().isSending() || group.broadcast().isReceiving()) return group.broadcast();
        }
        return null;
    }

    private Talkgroup awaitingUser(String verb) throws Refusal {
        if (selected.awaitsUser()) return selected;
        for (Talkgroup group : groups.values()) {
            if (group.awaitsUser()) return group;
        }
        throw Refusals.noIncomingCall(verb);
    }

    private Talkgroup named(String name) throws Refusal {
        return requireNonNull(groups.get(ue.groupNamed(name).id()));
    }
}
