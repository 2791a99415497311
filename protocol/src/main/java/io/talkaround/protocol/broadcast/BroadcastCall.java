package io.talkaround.protocol.broadcast;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.floor.FloorStateName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.monp.MonpMessage.Broadcast;
import io.talkaround.protocol.monp.MonpMessage.BroadcastEnd;
import io.talkaround.protocol.session.FloorRules;
import io.talkaround.protocol.session.MediaSession;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.talk.Talkpath;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The broadcast group call control state machine of one group (TS 24.379 10.3.2). */
public final class BroadcastCall {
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

    private final Ue ue;
    private final Group group;
    private final MediaSession session;
    private final Timer tfb1, tfb2, tfb3;
    private final Timer tail;
    private State state = State.B1;
    private @Nullable Broadcast call;
    private boolean originator;

    public BroadcastCall(Ue ue, Group group) {
        this.ue = ue;
        this.group = group;
        session = new MediaSession(ue, CallKind.BROADCAST, group.name());
        session.protectWith(ue.security().of(group));
        tfb1 = ue.timers().timer(TimerName.TFB1, () -> end("maximum duration")); // 10.3.2.4.11
        tfb2 = ue.timers().timer(TimerName.TFB2, this::announce);
        tfb3 = ue.timers().timer(TimerName.TFB3, () -> ignore("not answered"));
        tail = ue.timers().timer("broadcast tail", TAIL, () -> endOwn("completed"));
        session.whenFloorSettles(() -> {
            if (originator && session.access() != Talkpath.Access.GRANTED) tail.startIfStopped();
        });
    }

    public MediaSession session() {
        return session;
    }

    public boolean awaitsUser() {
        return state == State.B3;
    }

    public boolean isOngoing() {
        return state == State.B2;
    }

    /** Whether the own user is broadcasting. */
    public boolean isSending() {
        return originator && !tail.isRunning();
    }

    /**
     * Whether another user is broadcasting. BROADCAST END is sent only once, so a call whose speech has ended may stay
     * in B2 until TFB1 expires; it must not keep the user from talking.
     */
    public boolean isReceiving() {
        return isOngoing()
                && !originator
                && session.isAuthentic()
                && session.floor().state() == FloorStateName.HAS_NO_PERMISSION;
    }

    /** 10.3.2.4.1. */
    public void initiate() throws Refusal {
        ue.require(Permission.BROADCAST);
        Ue.require(Permission.BROADCAST, group);
        session.protection().require();
        if (isSending() || isReceiving()) throw new Refusal("Group " + group.name() + " has a broadcast call already.");
        if (originator) endOwn("completed");
        else end("replaced");
        int callId = ue.newCallId();
        call = new Broadcast(group.id(), callId, ue.id(), ue.describeCall(group, callId, false));
        if (!openMedia()) return;
        originator = true;
        announce();
        enterCall();
        session.startFloorAsOriginator();
    }

    /** 10.3.2.4.3. */
    public void accept() {
        if (awaitsUser()) join();
    }

    public void release() {
        if (originator) endOwn("hung up"); // 10.3.2.4.7
        else if (isOngoing()) ignore("hung up"); // 10.3.2.4.6
        else if (awaitsUser()) ignore("rejected"); // 10.3.2.4.4
    }

    /** The radio goes on-network. */
    public void abandon() {
        if (originator) endOwn("completed");
        else end("back on the network");
    }

    public void onBroadcast(Broadcast heard) {
        if (isStored(heard.callId(), heard.originator())) {
            if (state == State.B4) tfb1.start(); // 10.3.2.4.10
            return;
        }
        boolean followsItsOwn = call != null && call.originator().equals(heard.originator());
        boolean busy = originator || ((awaitsUser() || isReceiving()) && !followsItsOwn);
        if (busy || !ue.canJoin(group, heard.sdp(), CallKind.BROADCAST)) return;
        end("replaced");
        // 10.3.2.4.2
        call = heard;
        boolean ask = ue.profile().user().askBefore().contains(CallKind.BROADCAST);
        if (ask) {
            tfb3.start();
            state = State.B3;
        }
        session.tell(Event.CALL_INCOMING, heard.originator(), ask ? 1 : 0, null);
        if (!ask) join();
    }

    /** 10.3.2.4.8. */
    public void onEnd(BroadcastEnd heard) {
        if (originator || !isStored(heard.callId(), heard.originator())) return;
        ue.forgetBroadcaster(group.media(), heard.originator());
        end("released");
    }

    private boolean isStored(int callId, McpttId from) {
        return call != null && call.callId() == callId && call.originator().equals(from);
    }

    /** 10.3.2.4.9. */
    private void announce() {
        ue.send(storedCall(), group.media().address(), CallType.BASIC);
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
        boolean open = ue.readSdp(storedCall().sdp(), CallKind.BROADCAST)
                .map(sdp -> session.open(
                        sdp, sdp, FloorRules.of(group, ue.profile().user()).withoutQueue()))
                .orElse(false);
        if (!open) ignore("media failure");
        return open;
    }

    private void enterCall() {
        tfb1.start();
        state = State.B2;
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
        ue.send(
                new BroadcastEnd(group.id(), storedCall().callId(), ue.id()),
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
