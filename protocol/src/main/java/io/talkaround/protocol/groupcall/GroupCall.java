package io.talkaround.protocol.groupcall;

import static io.talkaround.protocol.groupcall.GroupCallState.S1;
import static io.talkaround.protocol.groupcall.GroupCallState.S2;
import static io.talkaround.protocol.groupcall.GroupCallState.S3;
import static io.talkaround.protocol.groupcall.GroupCallState.S4;
import static io.talkaround.protocol.groupcall.GroupCallState.S5;
import static io.talkaround.protocol.groupcall.GroupCallState.S6;
import static io.talkaround.protocol.groupcall.GroupCallState.S7;
import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.monp.MonpMessage;
import io.talkaround.protocol.monp.MonpMessage.Announcement;
import io.talkaround.protocol.monp.MonpMessage.Call;
import io.talkaround.protocol.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.monp.MonpMessage.Probe;
import io.talkaround.protocol.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.monp.MonpMessage.TypeEnd;
import io.talkaround.protocol.session.FloorRules;
import io.talkaround.protocol.session.MediaSession;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The basic call control state machine of one group (TS 24.379 10.2.2). A message for which the state has no procedure
 * is discarded (10.2.2.4.7.1).
 */
public final class GroupCall {

    private static final Duration LATE_ENTRY_PROBES_EVERY = Duration.ofMillis(300);

    private final Ue ue;
    private final Group group;
    private final FloorRules rules;
    private final MediaSession session;
    private final CallTypeControl callType;
    private final Timer tfg1, tfg3, tfg4, tfg5, tfg6;
    private final Announcements announcements;
    private final Timer lateEntry;
    private GroupCallState state = S1;
    private @Nullable Call call;

    public GroupCall(Ue ue, Group group) {
        this.ue = ue;
        this.group = group;
        rules = FloorRules.of(group, ue.profile().user());
        session = new MediaSession(ue, CallKind.GROUP, group.name());
        session.protectWith(ue.security().of(group));
        callType = new CallTypeControl(ue, group, session);
        Timers timers = ue.timers();
        tfg1 = timers.timer(TimerName.TFG1, this::onTfg1Expired);
        announcements = new Announcements(ue, answersProbe -> announce(false, answersProbe));
        tfg3 = timers.timer(TimerName.TFG3, this::probe);
        tfg4 = timers.timer(TimerName.TFG4, () -> leave("not answered")); // 10.2.2.4.3.8
        tfg5 = timers.timer(TimerName.TFG5, this::forget);
        tfg6 = timers.timer(TimerName.TFG6, () -> leave("maximum duration")); // 10.2.2.4.5.9
        lateEntry = timers.timer("late entry", LATE_ENTRY_PROBES_EVERY, () -> {});
    }

    public MediaSession session() {
        return session;
    }

    public boolean isOngoing() {
        return state == S3;
    }

    public boolean awaitsUser() {
        return state == S4 || state == S5;
    }

    /** Whether there is anything for the user to hang up. */
    public boolean isActive() {
        return state == S2 || isOngoing() || awaitsUser();
    }

    /** The user wants to be in a call of this group: any call if {@code wanted} is basic, else one of at least that type. */
    public void initiate(CallType wanted, boolean inEmergency) throws Refusal {
        session.protection().require();
        // Rejoining a call that has run out would end it again at once.
        if (state == S6 && TimeLeft.ns(tfg6, storedCall().startTime(), ue.utcSeconds()) == 0) forget();
        switch (state) {
            case S1, S7 -> { // 10.2.2.4.2.1, 10.2.2.4.5.6
                want(ue.typeOfNewCall(group, wanted, inEmergency));
                session.beginSetUp();
                probe();
                tfg1.start();
                state = S2;
            }
            case S2 -> {
                if (wanted.outranks(callType.type())) want(ue.typeOfNewCall(group, wanted, inEmergency));
            }
            case S3 -> upgradeTo(wanted);
            case S4, S5, S6 -> joinAs(wanted); // 10.2.2.4.3.4, 10.2.2.4.3.5, 10.2.2.4.5.3
        }
    }

    private void want(CallType type) {
        callType.store(new TypeChange(type, ue.utcSeconds(), ue.id()));
    }

    /** 10.2.3.4.7.1. */
    private void upgradeTo(CallType wanted) throws Refusal {
        if (!wanted.outranks(callType.type())) return;
        callType.upgrade(wanted);
        session.upgrade(this::announceUpgrade);
    }

    /** The type is raised before floor control starts, so that the first Floor Request already pre-empts a talker. */
    private void joinAs(CallType wanted) throws Refusal {
        if (!enterStoredCall(state == S5)) return;
        boolean upgraded = false;
        try {
            if (wanted.outranks(callType.type())) {
                callType.upgrade(wanted);
                upgraded = true;
            }
        } finally {
            if (upgraded) session.startFloorAndUpgrade(this::announceUpgrade);
            else session.startFloorAsTerminator();
        }
    }

    private void announceUpgrade() {
        announce(group.confirm(), false);
    }

    public void downgrade() throws Refusal {
        callType.downgrade();
    }

    /** 10.2.2.4.3.4, 10.2.2.4.3.5. */
    public void accept() {
        if (awaitsUser()) join(state == S5);
    }

    /** The user leaves the call, refuses it, or gives up calling. Nothing is sent. */
    public void release() {
        if (state == S2) { // 10.2.2.4.5.5
            tfg3.stop();
            state = S7;
            session.close();
            session.tell(Event.CALL_ENDED, null, 0, "hung up");
        } else if (isActive()) { // 10.2.2.4.5.1, 10.2.2.4.3.7
            leave(isOngoing() ? "hung up" : "rejected");
        }
    }

    /** The radio goes on-network, and will know nothing of this call when it comes back. */
    public void abandon() {
        if (isActive()) leave("back on the network");
        tfg1.stop();
        tfg3.stop();
        forget();
    }

    /** The type of the call, if the own user gave it that. */
    public CallType ownType() {
        return isActive() && callType.lastChange().user().equals(ue.id()) ? callType.type() : CallType.BASIC;
    }

    public void onProbe() {
        if (state == S3) announcements.onProbe();
    }

    public void onAnnouncement(Announcement heard) {
        boolean sameCall = isStored(heard.call().callId(), heard.call().originator());
        if (state == S3 && sameCall) {
            onOwnCallAnnounced(heard);
            return;
        }
        if (!ue.canJoin(group, heard.call().sdp(), CallKind.GROUP)) return;
        switch (state) {
            case S1 -> onIncomingCall(heard);
            case S2 -> onCallFound(heard);
            case S3 -> mergeIfItWins(heard);
            case S4, S5 -> {
                if (sameCall) callType.onAnnouncement(heard.lastChange());
            }
            case S6, S7 -> keepIgnoring(heard);
        }
    }

    /** 10.2.2.4.3.6. */
    public void onAccept(GroupAccept accept) {
        if (state == S3) session.tell(Event.CALL_ACCEPTED, accept.sender(), 0, null);
    }

    public void onTypeEnd(TypeEnd end) {
        if (isStored(end.callId(), end.originator())) callType.onEnd(end);
    }

    private boolean isStored(int callId, McpttId originator) {
        return call != null && call.isSameCall(callId, originator);
    }

    /**
     * Not in the standard. Speech on the group's ports means a call whose announcement this radio has missed, and the
     * next may be 13 s away. A probe brings one within 83 ms, and 10.2.2.4.3.3 then applies as usual.
     */
    public void onSpeechOutsideACall() {
        if (state != S1 || lateEntry.isRunning()) return;
        send(new Probe(group.id()), CallType.BASIC);
        lateEntry.start();
    }

    /** 10.2.2.4.2.2. */
    private void probe() {
        send(new Probe(group.id()), callType.type());
        tfg3.start();
    }

    private void onTfg1Expired() {
        if (state == S7) { // 10.2.2.4.5.8
            forget();
            return;
        }
        // 10.2.2.4.3.1: nobody has a call, so this radio starts one
        tfg3.stop();
        int callId = ue.newCallId();
        int refreshMs = (int) TimeUnit.NANOSECONDS.toMillis(announcements.tfg2.valueNs());
        want(callType.type());
        call = new Call(
                callId,
                refreshMs,
                callType.lastChange().time(),
                ue.describeCall(group, callId, group.queueing()),
                ue.id());
        if (!openMedia(call)) return;
        announce(group.confirm(), false);
        enterCall();
        session.startFloorAsOriginator();
    }

    /** 10.2.2.4.3.3. */
    private void onIncomingCall(Announcement heard) {
        store(heard);
        boolean ask = ue.profile().user().askBefore().contains(CallKind.GROUP);
        if (ask) {
            tfg4.start();
            state = heard.confirm() ? S5 : S4;
        }
        session.tell(Event.CALL_INCOMING, heard.call().originator(), ask ? 1 : 0, null);
        if (!ask) join(heard.confirm());
    }

    /** 10.2.2.4.3.2. */
    private void onCallFound(Announcement heard) {
        CallType wanted = callType.type();
        tfg1.stop();
        tfg3.stop();
        store(heard);
        try {
            joinAs(wanted);
        } catch (Refusal refusal) {
            session.tell(Event.FAULT, null, 0, refusal.getMessage());
        }
    }

    private void onOwnCallAnnounced(Announcement heard) {
        callType.onAnnouncement(heard.lastChange());
        boolean saysWhatWeWould = heard.call().startTime() == storedCall().startTime()
                && heard.lastChange().equals(callType.lastChange());
        if (saysWhatWeWould) announcements.onSaidByAnother(heard);
    }

    /** 10.2.2.4.6.1. */
    private void mergeIfItWins(Announcement heard) {
        if (!MergeRule.wins(heard, storedCall(), callType.type()) || !open(heard.call())) return;
        call = heard.call();
        callType.merge(heard);
        startCallTimers();
        session.startFloorAsTerminator();
    }

    /** 10.2.2.4.5.2, 10.2.2.4.5.7. The radio stays out, but its user should know of an emergency. */
    private void keepIgnoring(Announcement heard) {
        TypeChange change = heard.lastChange();
        boolean newEmergency =
                change.type() == CallType.EMERGENCY && (state == S7 || !change.equals(callType.lastChange()));
        store(heard);
        tfg1.stop();
        tfg5.start();
        state = S6;
        if (newEmergency) session.tell(Event.EMERGENCY_IGNORED, change.user(), 0, null);
    }

    private void store(Announcement heard) {
        call = heard.call();
        callType.store(heard.lastChange());
    }

    private void join(boolean confirm) {
        if (enterStoredCall(confirm)) session.startFloorAsTerminator();
    }

    private boolean enterStoredCall(boolean confirm) {
        Call joined = storedCall();
        if (!openMedia(joined)) return false;
        tfg4.stop();
        tfg5.stop();
        if (confirm) send(new GroupAccept(group.id(), joined.callId(), callType.type(), ue.id()), callType.type());
        enterCall();
        return true;
    }

    /** Without its ports the call is given up, and tried again at its next announcement. */
    private boolean openMedia(Call described) {
        if (open(described)) return true;
        session.tell(Event.CALL_ENDED, null, 0, "media failure");
        forget();
        return false;
    }

    private boolean open(Call described) {
        return ue.readSdp(described.sdp(), CallKind.GROUP)
                .map(sdp -> session.open(sdp, sdp, rules))
                .orElse(false);
    }

    private void enterCall() {
        startCallTimers();
        callType.enter(storedCall());
        state = S3;
        session.tell(Event.CALL_STARTED, storedCall().originator(), 0, null);
    }

    private void startCallTimers() {
        tfg6.startFor(TimeLeft.ns(tfg6, storedCall().startTime(), ue.utcSeconds()));
        announcements.start(storedCall().refreshIntervalMs());
    }

    private void leave(String why) {
        session.close();
        callType.release();
        announcements.tfg2.stop();
        tfg4.stop();
        tfg6.stop();
        tfg5.start();
        state = S6;
        session.tell(Event.CALL_ENDED, null, 0, why);
    }

    /** 10.2.2.4.5.4. */
    private void forget() {
        session.close();
        tfg4.stop();
        tfg5.stop();
        call = null;
        state = S1;
    }

    private void announce(boolean confirm, boolean answersProbe) {
        send(new Announcement(group.id(), storedCall(), callType.lastChange(), confirm, answersProbe), callType.type());
    }

    private void send(MonpMessage message, CallType type) {
        ue.send(message, group.media().address(), type);
    }

    private Call storedCall() {
        return requireNonNull(call, "S3 to S6 have a stored call");
    }

    public List<MachineStatus> status() {
        MachineStatus status = MachineStatus.of("call control", CallKind.GROUP, group.name(), state)
                .showing(tfg1, announcements.tfg2, tfg3, tfg4, tfg5, tfg6);
        if (call != null) {
            status.storing("call identifier", call.callId())
                    .storing("originating user", call.originator())
                    .storing("call start time", call.startTime())
                    .storing("refresh interval", call.refreshIntervalMs())
                    .storing("probe response", state == S3 && announcements.probeResponse());
        }
        return List.of(status, callType.status(isActive()), session.floorStatus());
    }
}
