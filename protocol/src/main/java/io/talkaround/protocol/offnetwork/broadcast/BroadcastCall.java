package io.talkaround.protocol.offnetwork.broadcast;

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
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.offnetwork.floor.FloorStateName;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Broadcast;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.BroadcastEnd;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.FloorRules;
import io.talkaround.protocol.offnetwork.session.MediaSession;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The broadcast group call control state machine of one group (TS 24.379 10.3.2). */
public final class BroadcastCall implements Call {
    /** The call outlives its one talk burst by this much, so that BROADCAST END cannot overtake the last word. */
    private static final Duration TAIL = Duration.ofMillis(100);

    private enum State {
        B1("start-stop"),
        B2("in-progress broadcast group call"),
        B3("pending user action"),
        B4("ignoring same call ID");

        private final String title;

        State(String title) {
            this.title = title;
        }

        @Override
        public String toString() {
            return name() + ": " + title;
        }
    }

    private final Air air;
    private final Policy policy;
    private final CallTable table;
    private final Group group;
    private final MediaSession session;
    private final Timer tfb1, tfb2, tfb3;
    private final Timer tail;
    private final Timers timers;
    private final Throttle answers = new Throttle(1, Duration.ofMillis(40));
    private State state = State.B1;
    private @Nullable Broadcast call;
    private boolean originator;

    public BroadcastCall(Group group, MediaSession session, Air air, Policy policy, Timers timers, CallTable table) {
        this.group = group;
        this.session = session;
        this.air = air;
        this.policy = policy;
        this.table = table;
        this.timers = timers;
        tfb1 = timers.timer(TimerName.TFB1, () -> end("maximum duration")); // 10.3.2.4.11
        tfb2 = timers.timer(TimerName.TFB2, this::announce);
        tfb3 = timers.timer(TimerName.TFB3, () -> ignore("not answered"));
        tail = timers.timer("broadcast tail", TAIL, () -> endOwn("completed"));
        session.whenFloorSettles(() -> {
            if (originator && session.access() != Talkpath.Access.GRANTED) tail.startIfStopped();
        });
    }

    @Override
    public Phase phase() {
        return isOngoing() ? Phase.ESTABLISHED : awaitsUser() ? Phase.INCOMING : Phase.OVER;
    }

    @Override
    public MediaSession path() {
        return session;
    }

    private boolean awaitsUser() {
        return state == State.B3;
    }

    public boolean isUnwanted() {
        return state == State.B3 || state == State.B4;
    }

    private boolean isOngoing() {
        return state == State.B2;
    }

    @Override
    public boolean isSending() {
        return originator && !tail.isRunning();
    }

    /**
     * BROADCAST END is sent only once, so a call whose speech has ended may stay
     * in B2 until TFB1 expires; it must not keep the user from talking.
     */
    @Override
    public boolean isReceiving() {
        return isOngoing()
                && !originator
                && session.isAuthentic()
                && session.floor().state() == FloorStateName.HAS_NO_PERMISSION;
    }

    /** 10.3.2.4.1. */
    public void initiate() throws Refusal {

        if (isSending() || isReceiving()) throw new Refusal("Group " + group.name() + " has a broadcast call already.");
        if (originator) endOwn("completed");
        else end("replaced");
        int callId = air.newCallId();
        call = new Broadcast(group.id(), callId, policy.id(), air.describeCall(group, callId, false));
        if (!openMedia()) return;
        originator = true;
        announce();
        enterCall();
        session.startFloorAsOriginator();
    }

    /** 10.3.2.4.3. */
    @Override
    public void accept() {
        if (awaitsUser()) join();
    }

    @Override
    public void hangUp() {
        if (originator) endOwn("hung up"); // 10.3.2.4.7
        else if (isOngoing()) ignore("hung up"); // 10.3.2.4.6
        else if (awaitsUser()) ignore("rejected"); // 10.3.2.4.4
    }

    public void onBroadcast(Broadcast heard) {
        if (isStored(heard.callId(), heard.originator())) {
            if (air.heeds(state == State.B4)) tfb1.start(); // 10.3.2.4.10
            return;
        }
        boolean followsItsOwn = call != null && call.originator().equals(heard.originator());
        boolean busy = originator || ((awaitsUser() || isReceiving()) && !followsItsOwn);
        if (!air.heeds(!busy) || !air.canJoin(group, heard.sdp(), CallKind.BROADCAST)) return;
        end("replaced");
        // 10.3.2.4.2
        call = heard;
        boolean ask = policy.asksBefore(CallKind.BROADCAST);
        if (ask) {
            tfb3.start();
            state = State.B3;
            table.add(this);
        }
        session.tell(Event.CALL_INCOMING, heard.originator(), ask ? 1 : 0, null);
        if (!ask) join();
    }

    /** Not in the standard. A radio that probes has missed the call, which may be over before TFB2 expires. */
    public void onProbe() {
        if (originator && answers.admits(timers.nowNs())) announce();
    }

    /** 10.3.2.4.8. */
    public void onEnd(BroadcastEnd heard) {
        if (!air.heeds(!originator && isStored(heard.callId(), heard.originator()))) return;
        session.hearOutBroadcast(group.media(), heard.originator());
        end("released");
    }

    private boolean isStored(int callId, McpttId from) {
        return call != null && call.callId() == callId && call.originator().equals(from);
    }

    /** 10.3.2.4.9. */
    private void announce() {
        air.send(storedCall(), group.media().address(), CallType.BASIC);
        tfb2.start();
    }

    private void join() {
        if (!openMedia()) return;
        tfb3.stop();
        session.setOnlyOtherTalker(storedCall().originator());
        enterCall();
        session.startFloorAsTerminator();
    }

    private boolean openMedia() {
        boolean open = air.readSdp(storedCall().sdp(), CallKind.BROADCAST)
                .map(sdp -> session.open(
                        sdp, sdp, FloorRules.of(group, policy.profile().user()).withoutQueue()))
                .orElse(false);
        if (!open) ignore("media failure");
        return open;
    }

    private void enterCall() {
        tfb1.start();
        state = State.B2;
        table.add(this);
        session.tell(Event.CALL_STARTED, storedCall().originator(), 0, null);
    }

    private void ignore(String why) {
        session.close();
        tfb3.stop();
        tfb1.startIfStopped();
        state = State.B4;
        session.tell(Event.CALL_ENDED, null, 0, why);
    }

    private void endOwn(String why) {
        air.send(
                new BroadcastEnd(group.id(), storedCall().callId(), policy.id()),
                group.media().address(),
                CallType.BASIC);
        end(why);
    }

    private void end(String why) {
        boolean userKnowsOfIt = isOngoing() || awaitsUser();
        originator = false;
        session.close();
        tfb1.stop();
        tfb2.stop();
        tfb3.stop();
        tail.stop();
        call = null;
        state = State.B1;
        if (userKnowsOfIt) session.tell(Event.CALL_ENDED, null, 0, why);
    }

    private Broadcast storedCall() {
        return requireNonNull(call, "B2 to B4 have a stored call");
    }

    public List<MachineStatus> status() {
        MachineStatus status = MachineStatus.of("call control", CallKind.BROADCAST, group.name(), state);
        if (call != null)
            status.storing("call identifier", call.callId()).storing("originating user", call.originator());
        return List.of(status.showing(tfb1, tfb2, tfb3), session.floorStatus());
    }
}
