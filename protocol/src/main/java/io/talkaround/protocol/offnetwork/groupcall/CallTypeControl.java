package io.talkaround.protocol.offnetwork.groupcall;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Call;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.MediaSession;
import io.talkaround.protocol.time.Counter;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The call type control state machine of a group call (TS 24.379 10.2.3). */
final class CallTypeControl {
    private static final int CHANGES_REMEMBERED = 16;

    /** Two of the longest periods between announcements, at the default refresh interval. */
    private static final long UNANNOUNCED_NS = TimerName.TFG2.defaultValue().toNanos() * 8 / 3;

    /** The own user's part in the present emergency or imminent peril. */
    private enum Share {
        NONE,
        ALONE,
        /** The user began it, and another has renewed it. */
        BEGAN,
        /** Another began it, and the user has renewed it. */
        JOINED
    }

    private final Air air;
    private final Policy policy;
    private final Timers timers;
    private final Throttle reminders = new Throttle(1, Duration.ofSeconds(5));
    private final Group group;
    private final MediaSession session;
    private final Timer tfg11, tfg12, tfg13, tfg14;
    private final Counter cfg11, cfg12;

    /** The call in progress; null in T0. */
    private @Nullable Call call;

    private TypeChange stored;
    private long storedSinceNs;

    /** Changes that others have followed. To hear one again is old news, whatever its time says. */
    private final Deque<TypeChange> past = new ArrayDeque<>();

    /** What the own user has asked for, while the call has been no less since. */
    private CallType own = CallType.BASIC;

    private Share share = Share.NONE;

    /** Another radio announces that the type has run out, although this one has not known it for that long. */
    private boolean contested;

    /** When another radio last announced the contested change. */
    private long confirmedNs;

    /** The stored type is what is left of one that has run out. */
    boolean lapsed;

    /** The last END sent or obeyed. */
    private @Nullable TypeEnd lastEnd;

    CallTypeControl(Group group, MediaSession session, Air air, Policy policy, Timers timers) {
        this.air = air;
        this.policy = policy;
        this.timers = timers;
        this.group = group;
        this.session = session;
        stored = new TypeChange(CallType.BASIC, 0, policy.id());

        tfg11 = timers.timer(TimerName.TFG11, this::repeatEnd);
        tfg12 = timers.timer(TimerName.TFG12, this::repeatEnd);
        tfg13 = timers.timer(TimerName.TFG13, this::downgradeImplicitly);
        tfg14 = timers.timer(TimerName.TFG14, this::downgradeImplicitly);
        cfg11 = timers.counter(CounterName.CFG11);
        cfg12 = timers.counter(CounterName.CFG12);
    }

    TypeChange lastChange() {
        return stored;
    }

    CallType type() {
        return stored.type();
    }

    /** In T0, 10.2.3.4.2 to 10.2.3.4.5: stores the type that the call will be entered with. */
    void store(TypeChange change) {
        if (!change.equals(stored)) {
            storedSinceNs = timers.nowNs();

            contested = false;
            lapsed = false;
            if (change.type() != stored.type() || call == null) share = Share.NONE;
            else if (share == Share.ALONE) share = Share.BEGAN;
        }
        if (own.outranks(change.type())) own = CallType.BASIC;
        stored = change;
        session.setType(change.type());
    }

    /** The same for a call that the own user is starting. */
    void want(CallType type) {
        store(new TypeChange(type, air.utcSeconds(), policy.id()));
        own = type;
        share = Share.ALONE;
    }

    CallType own() {
        return own;
    }

    /** 10.2.3.4.3, 10.2.3.4.5, 10.2.3.4.6. */
    void enter(Call entered) {
        call = entered;
        startImplicitDowngrade();
    }

    /** 10.2.3.4.9. */
    void merge(Announcement winner) {
        call = winner.call();
        stopEnds();
        change(winner.lastChange());
        past.remove(winner.lastChange());
    }

    /** 10.2.3.4.10, 10.2.3.4.11. */
    void release() {
        call = null;
        own = CallType.BASIC;
        stopEnds();
        tfg13.stop();
        tfg14.stop();
    }

    /** 10.2.3.4.7.1, steps 1 and 2. Call control sends the announcement. */
    void upgrade(CallType type) throws Refusal {
        policy.requireUpgrade(group, type);
        own = type;
        change(ownChange(type));
        share = Share.ALONE;
    }

    /**
     * Not in the standard. A second user's emergency would end with the first one's limit, so it counts as a change.
     * Returns whether there is one to announce.
     */
    boolean renew(CallType type) {
        if (type != stored.type() || !type.outranks(own) || !policy.mayUpgrade(group, type)) return false;
        own = type;
        change(ownChange(type));
        share = Share.JOINED;
        return true;
    }

    /** 10.2.3.4.7.2: an announcement of this same call. Returns whether the type has risen. */
    boolean onAnnouncement(TypeChange heard) {
        boolean higher = heard.type().outranks(stored.type());
        if (heard.type() != stored.type() && past.contains(heard)) {
            if (higher) remindOfEnd(heard);
            return air.heeds(false);
        }
        if (heard.equals(stored)) confirmedNs = timers.nowNs();
        if (follows(heard)) change(heard);
        else if (heard.type() == CallType.BASIC && isInDoubt() && timers.nowNs() - confirmedNs > UNANNOUNCED_NS)
            concede(heard);
        return higher && heard.equals(stored);
    }

    private boolean follows(TypeChange heard) {
        boolean later = heard.time() > stored.time();
        boolean higher = heard.type().outranks(stored.type());
        // One user's earlier change is old news, unless it is a twin's with another clock.
        boolean mayBeNews = heard.time() == stored.time()
                || stored.type() != CallType.BASIC
                || heard.user().equals(policy.id());
        if (heard.user().equals(stored.user()))
            return (later && !(isEmergencyAgainstPeril(heard) && heard.user().equals(policy.id())))
                    || (higher && mayBeNews);
        // Every radio downgrades implicitly in the same second; without a tie-break they would never agree again.
        if (heard.type() == stored.type())
            return later || (heard.time() == stored.time() && heard.user().compareTo(stored.user()) < 0);
        if (heard.type() != CallType.BASIC) return higher;
        // Step 2 d, for when every END was lost. A whole limit later it is only another radio's clock that has run out.
        boolean ranOut = TimeLeft.hasRunOut(limit(), stored.time(), heard.time());
        if (ranOut && !contested)
            confirmedNs = timers.nowNs(); // till now our own announcements spared the others theirs
        contested |= ranOut;
        return later && !ranOut;
    }

    /** Either the ENDs between the two were lost, or twins have each raised one and the emergency still stands. */
    private boolean isEmergencyAgainstPeril(TypeChange heard) {
        return stored.type() == CallType.EMERGENCY && heard.type() == CallType.IMMINENT_PERIL;
    }

    /** A caller with a slow clock would still be announcing it. Should one do so again, it is news again. */
    private void concede(TypeChange basic) {
        TypeChange doubted = stored;
        change(basic);
        past.remove(doubted);
        lapsed = true;
    }

    /** Not in the standard. Whoever still announces what has ended would draw in the radios that never knew of it. */
    private void remindOfEnd(TypeChange ended) {
        if (call == null || !reminders.admits(timers.nowNs())) return;
        TypeEnd end =
                new TypeEnd(group.id(), ended.type(), call.callId(), ended.time() + 1, policy.id(), call.originator());
        air.send(end, group.media().address(), CallType.BASIC);
    }

    /** 10.2.3.4.8.1, 10.2.3.4.8.4. */
    void downgrade() throws Refusal {
        CallType ended = stored.type();
        if (call == null || ended == CallType.BASIC) {
            throw new Refusal("Group " + group.name() + " has no emergency or imminent peril call to downgrade.");
        }
        boolean emergency = ended == CallType.EMERGENCY;
        own = CallType.BASIC; // even if the user may not end it for the others
        boolean began = share == Share.NONE ? stored.user().equals(policy.id()) : share != Share.JOINED;
        if (!began) policy.requireDowngrade(CallKind.GROUP, ended);
        TypeChange basic = ownChange(CallType.BASIC);
        TypeEnd end = new TypeEnd(group.id(), ended, call.callId(), basic.time(), basic.user(), call.originator());
        lastEnd = end;
        change(basic);
        (emergency ? cfg11 : cfg12).resetToOne();
        sendEnd(end);
    }

    /** The user's own part is over. Returns whether that was all there was, so that the call is to be downgraded. */
    boolean withdraw() {
        own = CallType.BASIC;
        return share == Share.ALONE;
    }

    /** Announcing it would bring it back, again and again, on radios that have rightly ended it. */
    boolean isInDoubt() {
        return contested && TimeLeft.hasRunOut(limit(), stored.time(), air.utcSeconds());
    }

    /** 10.2.3.4.8.2, 10.2.3.4.8.5. */
    private void repeatEnd() {
        TypeEnd end = requireNonNull(lastEnd);
        (end.ended() == CallType.EMERGENCY ? cfg11 : cfg12).increment();
        sendEnd(end);
    }

    private void sendEnd(TypeEnd end) {
        boolean emergency = end.ended() == CallType.EMERGENCY;
        air.send(end, group.media().address(), CallType.BASIC);
        if (!(emergency ? cfg11 : cfg12).atLimit()) (emergency ? tfg11 : tfg12).start();
    }

    /**
     * 10.2.3.4.8.3, 10.2.3.4.8.6: an END of this same call. One that is repeated, or dates from between the call's start
     * and the present emergency, belongs to an earlier one. One from before the call has merely a slow clock.
     */
    void onEnd(TypeEnd end, long callStartTime) {
        boolean old = end.equals(lastEnd) || (end.time() >= callStartTime && end.time() < stored.time());
        if (!air.heeds(end.ended() == stored.type() && !old)) return;
        lastEnd = end;
        change(new TypeChange(CallType.BASIC, end.time(), end.user()));
    }

    /** 10.2.3.4.8.8, 10.2.3.4.8.9. */
    private void downgradeImplicitly() {
        if (!TimeLeft.isUp(limit(), storedSinceNs, timers.nowNs())) return;
        change(ownChange(CallType.BASIC));
        lapsed = true;
    }

    /** Times count whole seconds, and peers ignore a change that is not later than the one before. */
    private TypeChange ownChange(CallType type) {
        return new TypeChange(type, Math.max(air.utcSeconds(), stored.time() + 1), policy.id());
    }

    private void change(TypeChange change) {
        CallType before = stored.type();
        if (past.size() == CHANGES_REMEMBERED) past.remove();
        if (!change.equals(stored) && !isEmergencyAgainstPeril(change)) past.add(stored);
        store(change);
        // A radio that waits outside the call only keeps up, or on joining it would announce an emergency that is over.
        if (call == null) return;
        startImplicitDowngrade();
        if (change.type().outranks(before)) stopEnds();
        if (change.type() != before)
            session.tell(Event.CALL_TYPE, change.user(), isTwins(change) ? Event.TWIN : 0, null);
    }

    private void startImplicitDowngrade() {
        tfg13.stop();
        tfg14.stop();
        if (stored.type() == CallType.BASIC) return;
        limit().startFor(TimeLeft.ns(limit(), stored.time(), air.utcSeconds()));
    }

    private boolean isTwins(TypeChange change) {
        return change.user().equals(policy.id()) && change.type() != own;
    }

    private Timer limit() {
        return stored.type() == CallType.EMERGENCY ? tfg13 : tfg14;
    }

    private void stopEnds() {
        tfg11.stop();
        tfg12.stop();
    }

    /** Outside a call, the values are shown only while call control {@code keeps} one. */
    MachineStatus status(boolean keeps) {
        String state = call == null
                ? "T0: waiting for call to establish"
                : switch (stored.type()) {
                    case EMERGENCY -> "T1: in-progress emergency group call";
                    case BASIC -> "T2: in-progress basic group call";
                    case IMMINENT_PERIL -> "T3: in-progress imminent peril group call";
                };
        MachineStatus status = MachineStatus.of("call type", CallKind.GROUP, group.name(), state);
        if (keeps) {
            status.storing("call type", stored.type())
                    .storing("last call type change time", stored.time())
                    .storing("last user to change call type", stored.user());
        }
        return status.showing(tfg11, tfg12, tfg13, tfg14).showing(cfg11, cfg12);
    }
}
