package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.time.MachineStatus;
import java.util.List;

/** The emergency and imminent peril states of one group, or of one private call (TS 24.379 annex G). */
final class Urgency {
    /** MEG and MIG, in the order of their numbers. */
    private enum Condition {
        NONE,
        IN_PROGRESS,
        CANCEL_PENDING,
        CONFIRM_PENDING
    }

    /** MEGC and MIGC. */
    private enum OwnCall {
        CAPABLE,
        REQUESTED,
        GRANTED
    }

    private static final class Pair {
        Condition condition = Condition.NONE;
        OwnCall own = OwnCall.CAPABLE;

        /** Only floor messages have said so. */
        boolean presumed;

        void clear() {
            presumed = false;
            condition = Condition.NONE;
            own = OwnCall.CAPABLE;
        }

        void follow(boolean indicated) {
            presumed = false;
            if (indicated && condition != Condition.CANCEL_PENDING) condition = Condition.IN_PROGRESS;
            else if (!indicated && own != OwnCall.REQUESTED) clear();
        }

        boolean isOwn() {
            return own != OwnCall.CAPABLE && condition != Condition.CANCEL_PENDING;
        }
    }

    private final Pair emergency = new Pair();
    private final Pair peril = new Pair();

    private final Runnable onOwnCallEnded;

    /** {@code onOwnCallEnded} is run when the server ends what the user began. */
    Urgency(Runnable onOwnCallEnded) {
        this.onOwnCallEnded = onOwnCallEnded;
    }

    CallType type() {
        if (emergency.condition != Condition.NONE) return CallType.EMERGENCY;
        return peril.condition != Condition.NONE ? CallType.IMMINENT_PERIL : CallType.BASIC;
    }

    /** What the user has asked for and not taken back. */
    CallType own() {
        return emergency.isOwn() ? CallType.EMERGENCY : peril.isOwn() ? CallType.IMMINENT_PERIL : CallType.BASIC;
    }

    /** A second user's emergency is news to the server, although the call's type stays. */
    boolean isUpgrade(CallType wanted) {
        return wanted.outranks(own()) && (isBeingCancelled() || !type().outranks(wanted));
    }

    /** Whether the server has yet to answer what {@link #type} says. */
    boolean isPending() {
        return type() != CallType.BASIC && pair(type()).condition != Condition.IN_PROGRESS;
    }

    boolean isBeingCancelled() {
        return type() != CallType.BASIC && pair(type()).condition == Condition.CANCEL_PENDING;
    }

    /** 6.2.8.1.1, 6.2.8.1.9. */
    void request(CallType type) {
        Pair pair = pair(type);
        if (pair.presumed) pair.clear();
        pair.own = OwnCall.REQUESTED;
        if (pair.condition != Condition.IN_PROGRESS) pair.condition = Condition.CONFIRM_PENDING;
    }

    /** 6.2.8.1.4, 6.2.8.1.5. */
    void onRequestAnswered(CallType type, boolean granted) {
        Pair pair = pair(type);
        pair.own = granted ? OwnCall.GRANTED : OwnCall.CAPABLE;
        if (granted && pair.condition != Condition.CANCEL_PENDING) pair.condition = Condition.IN_PROGRESS;
        else if (!granted && pair.condition == Condition.CONFIRM_PENDING) pair.condition = Condition.NONE;
        if (granted && type == CallType.EMERGENCY) peril.clear();
    }

    /** 6.2.8.1.3, 6.2.8.1.11. */
    void cancel(CallType type) {
        pair(type).condition = Condition.CANCEL_PENDING;
        pair(type).presumed = false;
    }

    /** 10.1.1.2.1.4, 10.1.1.2.1.5. */
    void onCancelAnswered(CallType type, boolean granted) {
        Pair pair = pair(type);
        if (pair.condition != Condition.CANCEL_PENDING) return;
        if (granted) pair.clear();
        else pair.condition = Condition.IN_PROGRESS;
    }

    /** The call has ended with a request still unanswered. The user meant it, so it stands. */
    void settle(boolean cancelIsSentAgain) {
        for (CallType type : List.of(CallType.IMMINENT_PERIL, CallType.EMERGENCY)) {
            if (!cancelIsSentAgain || type != type()) onCancelAnswered(type, true);
            if (pair(type).own == OwnCall.REQUESTED) onRequestAnswered(type, true);
        }
    }

    /** Service is gone, and with it all that the server said of other users. */
    void keepOwn() {
        if (!emergency.isOwn()) emergency.clear();
        if (!peril.isOwn()) peril.clear();
    }

    /** What the server says of the group. An indication that is absent changes nothing. */
    void follow(McpttInfo info) {
        CallType before = own();
        info.flag(Parameter.EMERGENCY).ifPresent(emergency::follow);
        info.flag(Parameter.IMMINENT_PERIL).ifPresent(peril::follow);
        if (info.is(Parameter.EMERGENCY)) peril.clear();
        if (before != CallType.BASIC && type() == CallType.BASIC) onOwnCallEnded.run();
    }

    /** From a request that is refused, or a response: what begins counts, and what ends does not. */
    void followRise(McpttInfo info) {
        if (info.is(Parameter.EMERGENCY)) emergency.follow(true);
        else if (info.is(Parameter.IMMINENT_PERIL)) peril.follow(true);
    }

    /** An invitation describes the call in full. Returns what the user began and the server has forgotten, or BASIC. */
    CallType followInvitation(McpttInfo info) {
        CallType before = own();
        if (before != CallType.BASIC
                && !info.is(Parameter.EMERGENCY)
                && info.flag(indicationOf(before)).isEmpty()) {
            request(before);
            return before;
        }
        emergency.follow(info.is(Parameter.EMERGENCY));
        peril.follow(info.is(Parameter.IMMINENT_PERIL) && !info.is(Parameter.EMERGENCY));
        if (before != CallType.BASIC && type() == CallType.BASIC) onOwnCallEnded.run();
        return CallType.BASIC;
    }

    /** Floor messages may raise the type, and take back only what they raised. */
    boolean isChangedByFloor(CallType indicated) {
        return indicated.outranks(type()) || (indicated != type() && pair(type()).presumed);
    }

    void followFloor(CallType indicated) {
        if (emergency.presumed) emergency.clear();
        if (peril.presumed) peril.clear();
        if (!indicated.outranks(type())) return;
        pair(indicated).follow(true);
        pair(indicated).presumed = true;
    }

    void clear() {
        emergency.clear();
        peril.clear();
    }

    static Parameter indicationOf(CallType type) {
        return type == CallType.EMERGENCY ? Parameter.EMERGENCY : Parameter.IMMINENT_PERIL;
    }

    private Pair pair(CallType type) {
        return type == CallType.EMERGENCY ? emergency : peril;
    }

    List<MachineStatus> status(Party party) {
        if (party.isPrivate())
            return List.of(
                    condition(party, "MEPP", emergency, "emergency"), own(party, "MEPC", emergency, "emergency"));
        return List.of(
                condition(party, "MEG", emergency, "emergency"),
                own(party, "MEGC", emergency, "emergency"),
                condition(party, "MIG", peril, "imminent-peril"),
                own(party, "MIGC", peril, "imminent-peril"));
    }

    private static MachineStatus condition(Party party, String machine, Pair pair, String what) {
        return switch (pair.condition) {
            case NONE -> state(party, machine, " 1: no-" + what);
            case IN_PROGRESS -> state(party, machine, " 2: in-progress");
            case CANCEL_PENDING -> state(party, machine, " 3: cancel-pending");
            case CONFIRM_PENDING -> state(party, machine, " 4: confirm-pending");
        };
    }

    private static MachineStatus own(Party party, String machine, Pair pair, String what) {
        return switch (pair.own) {
            case CAPABLE -> state(party, machine, " 1: " + what + (party.isPrivate() ? "-pc-capable" : "-gc-capable"));
            case REQUESTED ->
                state(party, machine, " 2: " + what + (party.isPrivate() ? "-pc-requested" : "-call-requested"));
            case GRANTED ->
                state(party, machine, " 3: " + what + (party.isPrivate() ? "-pc-granted" : "-call-granted"));
        };
    }

    private static MachineStatus state(Party party, String machine, String state) {
        return MachineStatus.of(machine, party.kind(), party.name(), machine + state);
    }
}
