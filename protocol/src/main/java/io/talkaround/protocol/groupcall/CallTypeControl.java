package io.talkaround.protocol.groupcall;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.monp.MonpMessage.Announcement;
import io.talkaround.protocol.monp.MonpMessage.Call;
import io.talkaround.protocol.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.monp.MonpMessage.TypeEnd;
import io.talkaround.protocol.session.MediaSession;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.time.Counter;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import org.jspecify.annotations.Nullable;

/** The call type control state machine of a group call (TS 24.379 10.2.3). */
final class CallTypeControl {
    private final Ue ue;
    private final Group group;
    private final MediaSession session;
    private final Timer tfg11, tfg12, tfg13, tfg14;
    private final Counter cfg11, cfg12;

    /** The call in progress; null in T0. */
    private @Nullable Call call;

    private TypeChange stored;

    /** The last END sent or obeyed. */
    private @Nullable TypeEnd lastEnd;

    CallTypeControl(Ue ue, Group group, MediaSession session) {
        this.ue = ue;
        this.group = group;
        this.session = session;
        stored = new TypeChange(CallType.BASIC, 0, ue.id());
        Timers timers = ue.timers();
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
        stored = change;
        session.setType(change.type());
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
    }

    /** 10.2.3.4.10, 10.2.3.4.11. */
    void release() {
        call = null;
        stopEnds();
        tfg13.stop();
        tfg14.stop();
    }

    /** 10.2.3.4.7.1, steps 1 and 2. Call control sends the announcement. */
    void upgrade(CallType type) throws Refusal {
        ue.requireUpgrade(group, type);
        change(ownChange(type));
    }

    /** 10.2.3.4.7.2: an announcement of this same call. */
    void onAnnouncement(TypeChange heard) {
        boolean later = heard.time() > stored.time();
        boolean adopt;
        if (heard.user().equals(stored.user())) {
            adopt = later;
        } else if (heard.type() == stored.type()) {
            // Every radio downgrades implicitly in the same second; without a tie-break they would never agree again.
            adopt = later || (heard.time() == stored.time() && heard.user().compareTo(stored.user()) < 0);
        } else {
            adopt = heard.type().outranks(stored.type());
        }
        if (adopt) change(heard);
    }

    /** 10.2.3.4.8.1, 10.2.3.4.8.4. */
    void downgrade() throws Refusal {
        CallType ended = stored.type();
        if (call == null || ended == CallType.BASIC) {
            throw new Refusal("Group " + group.name() + " has no emergency or imminent peril call to downgrade.");
        }
        boolean emergency = ended == CallType.EMERGENCY;
        if (!stored.user().equals(ue.id())) {
            ue.require(emergency ? Permission.EMERGENCY_CANCEL : Permission.IMMINENT_PERIL_CANCEL);
        }
        TypeChange basic = ownChange(CallType.BASIC);
        TypeEnd end = new TypeEnd(group.id(), ended, call.callId(), basic.time(), basic.user(), call.originator());
        lastEnd = end;
        change(basic);
        (emergency ? cfg11 : cfg12).resetToOne();
        sendEnd(end);
    }

    /** 10.2.3.4.8.2, 10.2.3.4.8.5. */
    private void repeatEnd() {
        TypeEnd end = requireNonNull(lastEnd);
        (end.ended() == CallType.EMERGENCY ? cfg11 : cfg12).increment();
        sendEnd(end);
    }

    private void sendEnd(TypeEnd end) {
        boolean emergency = end.ended() == CallType.EMERGENCY;
        ue.send(end, group.media().address(), CallType.BASIC);
        if (!(emergency ? cfg11 : cfg12).atLimit()) (emergency ? tfg11 : tfg12).start();
    }

    /**
     * 10.2.3.4.8.3, 10.2.3.4.8.6: an END of this same call. A repeat of one already obeyed must not end the next
     * emergency.
     */
    void onEnd(TypeEnd end) {
        if (end.ended() != stored.type() || end.equals(lastEnd)) return;
        lastEnd = end;
        change(new TypeChange(CallType.BASIC, end.time(), end.user()));
    }

    /** 10.2.3.4.8.8, 10.2.3.4.8.9. */
    private void downgradeImplicitly() {
        change(ownChange(CallType.BASIC));
    }

    /** Times count whole seconds, and peers ignore a change that is not later than the one before. */
    private TypeChange ownChange(CallType type) {
        return new TypeChange(type, Math.max(ue.utcSeconds(), stored.time() + 1), ue.id());
    }

    private void change(TypeChange change) {
        CallType before = stored.type();
        store(change);
        // A radio that waits outside the call only keeps up, or on joining it would announce an emergency that is over.
        if (call == null) return;
        startImplicitDowngrade();
        if (change.type().outranks(before)) stopEnds();
        if (change.type() != before) session.tell(Event.CALL_TYPE, change.user(), 0, null);
    }

    private void startImplicitDowngrade() {
        tfg13.stop();
        tfg14.stop();
        if (stored.type() == CallType.BASIC) return;
        Timer limit = stored.type() == CallType.EMERGENCY ? tfg13 : tfg14;
        limit.startFor(TimeLeft.ns(limit, stored.time(), ue.utcSeconds()));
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
