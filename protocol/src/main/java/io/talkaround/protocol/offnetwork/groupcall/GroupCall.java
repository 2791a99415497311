package io.talkaround.protocol.offnetwork.groupcall;

import static io.talkaround.protocol.offnetwork.groupcall.GroupCallState.S1;
import static io.talkaround.protocol.offnetwork.groupcall.GroupCallState.S2;
import static io.talkaround.protocol.offnetwork.groupcall.GroupCallState.S3;
import static io.talkaround.protocol.offnetwork.groupcall.GroupCallState.S4;
import static io.talkaround.protocol.offnetwork.groupcall.GroupCallState.S5;
import static io.talkaround.protocol.offnetwork.groupcall.GroupCallState.S6;
import static io.talkaround.protocol.offnetwork.groupcall.GroupCallState.S7;
import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.CallTable;
import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Probe;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.FloorRules;
import io.talkaround.protocol.offnetwork.session.MediaSession;
import io.talkaround.protocol.time.LinkDelay;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The basic call control state machine of one group (TS 24.379 10.2.2). A message for which the state has no procedure
 * is discarded (10.2.2.4.7.1) and counted.
 */
public final class GroupCall implements Call {

    private final Air air;
    private final Policy policy;
    private final Timers timers;
    private final CallTable table;
    private final Group group;
    private final FloorRules rules;
    private final MediaSession session;
    private final CallTypeControl callType;
    private final Timer tfg1, tfg3, tfg4, tfg5, tfg6;
    private final Announcements announcements;
    private GroupCallState state = S1;
    private MonpMessage.@Nullable Call call;
    private long probingSinceNs;
    private long enteredNs;

    /** The call has run out by its start time, which may be a wrong clock's. */
    private boolean overtime;

    private boolean ranOut;
    private boolean hearsTalker;

    public GroupCall(Group group, MediaSession session, Air air, Policy policy, Timers timers, CallTable table) {
        this.group = group;
        this.session = session;
        this.air = air;
        this.policy = policy;
        this.timers = timers;
        this.table = table;
        rules = FloorRules.of(group, policy.profile().user());

        callType = new CallTypeControl(group, session, air, policy, timers);

        tfg1 = timers.timer(TimerName.TFG1, this::onTfg1Expired);
        announcements = new Announcements(timers, air.random(), this::onAnnouncementDue);
        tfg3 = timers.timer(TimerName.TFG3, this::probe);
        tfg4 = timers.timer(TimerName.TFG4, () -> leave("not answered")); // 10.2.2.4.3.8
        tfg5 = timers.timer(TimerName.TFG5, this::forget);
        tfg6 = timers.timer(TimerName.TFG6, this::onTfg6Expired);
    }

    @Override
    public Phase phase() {
        return switch (state) {
            case S2 -> Phase.CONNECTING;
            case S3 -> Phase.ESTABLISHED;
            case S4, S5 -> Phase.INCOMING;
            case S1, S6, S7 -> Phase.OVER;
        };
    }

    @Override
    public MediaSession path() {
        return session;
    }

    private boolean awaitsUser() {
        return state == S4 || state == S5;
    }

    private boolean isActive() {
        return phase() != Phase.OVER;
    }

    /** The user wants to be in a call of this group: any call if {@code wanted} is basic, else one of at least that type. */
    public void initiate(CallType wanted, boolean inEmergency) throws Refusal {
        session.protection().require();
        // Rejoining a call that has run out would end it again at once.
        if (state == S6 && TimeLeft.ns(tfg6, storedCall().startTime(), air.utcSeconds()) == 0) forget();
        switch (state) {
            case S1, S7 -> { // 10.2.2.4.2.1, 10.2.2.4.5.6
                callType.want(policy.typeOfNewCall(group, wanted, inEmergency));
                session.beginSetUp();
                probe();
                tfg1.start();
                probingSinceNs = timers.nowNs();
                hearsTalker = false;
                state = S2;
                table.add(this);
            }
            case S2 -> {
                if (wanted.outranks(callType.type())) callType.want(policy.typeOfNewCall(group, wanted, inEmergency));
            }
            case S3 -> upgradeTo(wanted);
            case S4, S5, S6 -> joinAs(wanted); // 10.2.2.4.3.4, 10.2.2.4.3.5, 10.2.2.4.5.3
        }
    }

    /** 10.2.3.4.7.1. */
    private void upgradeTo(CallType wanted) throws Refusal {
        if (callType.renew(wanted)) announce(false, false);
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
        if (callType.renew(wanted)) announce(false, false);
    }

    private void announceUpgrade() {
        announce(group.confirm(), false);
    }

    /** While the radio still probes, nobody has heard of the type, and it is simply not wanted any more. */
    public void downgrade() throws Refusal {
        if (state == S2 && callType.type() != CallType.BASIC) callType.want(CallType.BASIC);
        else callType.downgrade();
    }

    /** As {@link #downgrade}, but another user's emergency stands. */
    public void withdraw() throws Refusal {
        if (callType.withdraw()) downgrade();
    }

    /** 10.2.2.4.3.4, 10.2.2.4.3.5. */
    @Override
    public void accept() {
        if (awaitsUser()) join(state == S5);
    }

    /** Nothing is sent. */
    @Override
    public void hangUp() {
        if (state == S2) { // 10.2.2.4.5.5
            tfg3.stop();
            state = S7;
            session.close();
            session.tell(Event.CALL_ENDED, null, 0, "hung up");
        } else if (isActive()) { // 10.2.2.4.5.1, 10.2.2.4.3.7
            leave(state == S3 ? "hung up" : "rejected");
        }
    }

    /** The type that the own user has given the call. */
    public CallType ownType() {
        return isActive() ? callType.own() : CallType.BASIC;
    }

    /** Whether the type has run out, and was not ended by a user. */
    public boolean hasLapsed() {
        return callType.lapsed;
    }

    public McpttId lastChanger() {
        return callType.lastChange().user();
    }

    public void onProbe() {
        if (air.heeds(state == S3)) announcements.onProbe();
    }

    public void onAnnouncement(Announcement heard) {
        boolean sameCall = isStored(heard.call().callId(), heard.call().originator());
        if (state == S3 && sameCall) {
            onOwnCallAnnounced(heard);
            return;
        }
        if (!air.canJoin(group, heard.call().sdp(), CallKind.GROUP)) return;
        // It was not the user who left, so a call that goes on by the others' clocks is news.
        if (state == S6 && ranOut && (!sameCall || heard.lastChange().type() != CallType.BASIC)) forget();
        switch (state) {
            case S1 -> onIncomingCall(heard);
            case S2 -> onCallFound(heard);
            case S3 -> mergeIfItWins(heard);
            case S4, S5 -> onAnnouncedWhileRinging(heard, sameCall);
            case S6, S7 -> keepIgnoring(heard);
        }
    }

    /** 10.2.2.4.3.6. */
    public void onAccept(GroupAccept accept) {
        if (air.heeds(state == S3)) session.tell(Event.CALL_ACCEPTED, accept.sender(), 0, null);
    }

    public void onTypeEnd(TypeEnd end) {
        if (air.heeds(isStored(end.callId(), end.originator())))
            callType.onEnd(end, storedCall().startTime());
    }

    private boolean isStored(int callId, McpttId originator) {
        return call != null && call.isSameCall(callId, originator);
    }

    public void onSpeechOutsideACall() {
        hearsTalker = true;
    }

    public boolean knowsOfNoCall() {
        return state == S1;
    }

    /** 10.2.2.4.2.2. */
    private void probe() {
        sendProbe();
        tfg3.start();
    }

    public void sendProbe() {
        send(new Probe(group.id()), callType.type());
    }

    private void onTfg1Expired() {
        if (state == S7) { // 10.2.2.4.5.8
            forget();
            return;
        }
        // Speech shows that there is a call, so an announcement is on its way however slow the link is.
        long overdueNs = probingSinceNs
                + (hearsTalker ? LinkDelay.LONGEST_ROUND_TRIP_NS : timers.link().roundTripNs());
        if (timers.nowNs() < overdueNs) {
            tfg1.startUntil(overdueNs);
            return;
        }
        // 10.2.2.4.3.1: nobody has a call, so this radio starts one
        tfg3.stop();
        int callId = air.newCallId();
        int refreshMs = (int) TimeUnit.NANOSECONDS.toMillis(announcements.tfg2.valueNs());
        callType.want(callType.type());
        call = new MonpMessage.Call(
                callId,
                refreshMs,
                callType.lastChange().time(),
                air.describeCall(group, callId, group.queueing()),
                policy.id());
        if (!openMedia(call)) return;
        announce(group.confirm(), false);
        enterCall();
        session.startFloorAsOriginator();
    }

    /** 10.2.2.4.3.3. */
    private void onIncomingCall(Announcement heard) {
        store(heard);
        boolean ask = policy.asksBefore(CallKind.GROUP);
        if (ask) {
            tfg4.start();
            state = heard.confirm() ? S5 : S4;
            table.add(this);
        }
        session.tell(Event.CALL_INCOMING, heard.call().originator(), ask ? 1 : 0, null);
        if (!ask) join(heard.confirm());
    }

    /** A call that has become urgent rings again, and so does a more urgent one in its place. */
    private void onAnnouncedWhileRinging(Announcement heard, boolean sameCall) {
        boolean risen = sameCall
                ? callType.onAnnouncement(heard.lastChange())
                : air.heeds(heard.lastChange().type().outranks(callType.type()));
        if (!risen) return;
        store(heard);
        tfg4.start();
        session.tell(Event.CALL_INCOMING, heard.lastChange().user(), 1, null);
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
        announcements.onHeard();
        callType.onAnnouncement(heard.lastChange());
        boolean saysWhatWeWould = heard.call().startTime() == storedCall().startTime()
                && heard.lastChange().equals(callType.lastChange());
        if (saysWhatWeWould) announcements.onSaidByAnother(heard);
    }

    /** 10.2.2.4.6.1. */
    private void mergeIfItWins(Announcement heard) {
        boolean wins = overtime
                ? !callType.type().outranks(heard.lastChange().type())
                : MergeRule.wins(heard, storedCall(), callType.type());
        if (!wins) session.floor().onRivalCallLost();
        if (!air.heeds(wins) || !open(heard.call())) return;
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
        MonpMessage.Call joined = storedCall();
        if (!openMedia(joined)) return false;
        tfg4.stop();
        tfg5.stop();
        if (confirm) send(new GroupAccept(group.id(), joined.callId(), callType.type(), policy.id()), callType.type());
        enterCall();
        return true;
    }

    /** Without its ports the call is given up, and tried again at its next announcement. */
    private boolean openMedia(MonpMessage.Call described) {
        if (open(described)) return true;
        session.tell(Event.CALL_ENDED, null, 0, "media failure");
        forget();
        return false;
    }

    private boolean open(MonpMessage.Call described) {
        return air.readSdp(described.sdp(), CallKind.GROUP)
                .map(sdp -> session.open(sdp, sdp, rules))
                .orElse(false);
    }

    private void enterCall() {
        startCallTimers();
        callType.enter(storedCall());
        state = S3;
        table.add(this);
        session.tell(Event.CALL_STARTED, storedCall().originator(), 0, null);
    }

    private void startCallTimers() {
        enteredNs = timers.nowNs();
        overtime = false;
        tfg6.startFor(TimeLeft.ns(tfg6, storedCall().startTime(), air.utcSeconds()));
        announcements.start(storedCall().refreshIntervalMs());
    }

    /** 10.2.2.4.5.9. */
    private void onTfg6Expired() {
        overtime = !TimeLeft.isUp(tfg6, enteredNs, timers.nowNs());
        if (overtime) return;
        leave("maximum duration");
        ranOut = true;
    }

    private void leave(String why) {
        ranOut = false;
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
        callType.release();
        state = S1;
    }

    /** In overtime the others may have left, and announcements would keep them in S6. */
    private void onAnnouncementDue(boolean answersProbe) {
        if (answersProbe || (callType.type() == CallType.BASIC ? !overtime : !callType.isInDoubt()))
            announce(false, answersProbe);
    }

    private void announce(boolean confirm, boolean answersProbe) {
        if (overtime && !announcements.isKeptUpByAnother()) { // nobody could stay in the old call, so it starts anew
            MonpMessage.Call old = storedCall();
            call = new MonpMessage.Call(
                    air.newCallId(), old.refreshIntervalMs(), air.utcSeconds(), old.sdp(), policy.id());
            callType.enter(call);
            startCallTimers();
        }
        send(new Announcement(group.id(), storedCall(), callType.lastChange(), confirm, answersProbe), callType.type());
    }

    private void send(MonpMessage message, CallType type) {
        air.send(message, group.media().address(), type);
    }

    private MonpMessage.Call storedCall() {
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
