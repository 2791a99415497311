package io.talkaround.protocol.client;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.media.speech.SpeechPath;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.time.MachineStatus;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * One radio's MCPTT client. It decides which call and which bearer each of the user's commands goes to: the private call
 * if there is one, else the selected group.
 *
 * <p>One thread drives it: {@link #setTime}, then whatever packets, speech and commands there are, then {@link
 * #runTimers}, then nothing until {@link #nextDeadlineNs} or the next input.
 */
public class Client {
    private final Parts parts;
    private final Policy policy;
    private final CallTable calls;
    private final Modes modes;
    private final SpeechPath speech;
    private final View view;

    public Client(Parts parts) {
        this.parts = parts;
        policy = parts.policy();
        calls = parts.calls();
        modes = parts.modes();
        speech = parts.speech();
        view = new View(parts);
        speech.scanner.select(policy.selected().name());
    }

    // ---- Time and the microphone

    public void setTime(long monotonicNs) {
        parts.timers().setTime(monotonicNs);
        speech.onTime();
    }

    public void runTimers() {
        parts.timers().runExpired();
    }

    /** {@link Long#MAX_VALUE} if no timer runs. */
    public long nextDeadlineNs() {
        return parts.timers().nextDeadlineNs();
    }

    /** One AMR-WB frame in storage format. A {@code pause} holds no speech and may be left out. */
    public void onCapturedFrame(byte[] frame, int length, boolean pause) {
        speech.onFrame(frame, length, pause);
    }

    public void onCaptureEnded() {
        speech.onRecordingEnded();
    }

    // ---- Talking

    public void pressPtt() throws Refusal {
        requireService();
        Group group = policy.selected();
        Call own = calls.answeredPrivateCall();
        if (own == null) own = calls.first(Call::isSending);
        if (own != null
                && (own.path().kind() == CallKind.PRIVATE || own.path().with().equals(group.name()))) {
            own.path().press();
        } else if (modes.ownType(group) != CallType.BASIC) {
            talkBothWays(group, CallType.BASIC);
        } else {
            answerOrCall(group);
        }
    }

    /** A user whose alert stands is answering nobody. */
    private void answerOrCall(Group group) throws Refusal {
        boolean alerting = parts.alerts().isRaised();
        Bearer bearer = alerting ? modes.usual() : openWayTo(group);
        if (calls.deniesForBroadcast(bearer, group)) return;
        if (alerting) {
            talkBothWays(group, CallType.BASIC);
        } else {
            bearer.group(group).talk(CallType.BASIC);
            alsoTheOtherWay(bearer, group, CallType.BASIC);
        }
    }

    /** Direct mode knows no affiliation, so a user who is out of the server's group still reaches the crew. */
    private Bearer openWayTo(Group group) {
        Bearer bearer = wayTo(group), direct = modes.up(Via.DIRECT);
        if (direct == null
                || bearer.group(group).isOpen()
                || policy.typeOf(group) == GroupType.PRECONFIGURED
                || calls.find(Via.NETWORK, CallKind.GROUP, group.name()) != null) return bearer;
        parts.notices()
                .fault("This user has been taken out of group " + group.name()
                        + ", and is heard in direct mode only. Select the group to ask for it again.");
        return direct;
    }

    /**
     * Where the user is talking or queued already, else the way that the group's last burst came, else by the mode. In a
     * gateway that has borrowed one floor, the user asks where the talker is.
     */
    private Bearer wayTo(Group group) {
        Talkpath floor = calls.floorOf(group);
        Via via = floor == null ? speech.scanner.answerback.wayTo(group.name()) : floor.via();
        if (floor != null && floor.proxy() != null) via = floor.via().other();
        Bearer bearer = via == null ? null : modes.up(via);
        return bearer == null ? modes.usual() : bearer;
    }

    /** One bearer's refusal must not silence an emergency on the other. */
    private void talkBothWays(Group group, CallType wanted) throws Refusal {
        Bearer usual = modes.usual();
        try {
            usual.group(group).talk(wanted);
        } catch (Refusal refusal) {
            Bearer other = modes.up(usual.via().other());
            if (other == null) throw refusal;
            other.group(group).talk(wanted);
            parts.notices().fault(refusal.getMessage());
            return;
        }
        alsoTheOtherWay(usual, group, wanted);
    }

    /** Only in the user's own alert, emergency or imminent peril, which the press may just have begun. */
    private void alsoTheOtherWay(Bearer first, Group group, CallType wanted) {
        Bearer other = modes.up(first.via().other());
        boolean urgent = wanted != CallType.BASIC
                || modes.ownType(group) != CallType.BASIC
                || parts.alerts().isRaised();
        if (other == null || !urgent) return;
        try {
            other.group(group)
                    .talk(wanted == CallType.BASIC ? first.group(group).ownType() : wanted);
        } catch (Refusal mayNotUpgrade) {
            modes.attempt(() -> other.group(group).talk(CallType.BASIC));
        }
    }

    public void releasePtt() {
        Talkpath path = speech.path();
        // An answer keeps the conversation on its bearer, as a burst that is heard does.
        if (path != null
                && speech.isHeld()
                && path.kind() == CallKind.GROUP
                && path.via() != modes.usual().via()) speech.scanner.answerback.note(path.with(), path.via());
        speech.release();
    }

    /** Raises the call's type and takes the floor. With no call, starts one of that type. */
    public void upgrade(CallType type) throws Refusal {
        requireService();
        Call call = calls.answeredPrivateCall();
        if (call == null && type == CallType.EMERGENCY) selectGroupFor(Permission.EMERGENCY_CALL);
        if (call == null) talkBothWays(policy.selected(), type);
        else if (type == CallType.EMERGENCY) bearerOf(call).upgradePrivateCall();
        else throw new Refusal("A private call can be upgraded to emergency only.");
    }

    /** Ends the user's own emergency or imminent peril wherever it is; failing that, another user's. */
    public void downgrade() throws Refusal {
        Call call = calls.answeredPrivateCall();
        if (call != null) {
            bearerOf(call).downgradePrivateCall();
        } else {
            downgrade(policy.selected());
        }
    }

    /** Ends the user's own emergency or imminent peril in that group, if there is one. */
    public void downgradeOwn(String name) throws Refusal {
        Group group = policy.groupNamed(name);
        if (modes.ownType(group) != CallType.BASIC) downgrade(group);
    }

    private void downgrade(Group group) throws Refusal {
        boolean own = modes.ownType(group) != CallType.BASIC;
        List<Talkgroup> urgent = modes.bearers().stream()
                .map(bearer -> bearer.group(group))
                .filter(each -> (own ? each.ownType() : each.type()) != CallType.BASIC)
                .toList();
        if (urgent.isEmpty())
            throw new Refusal("Group " + group.name() + " has no emergency or imminent peril call to downgrade.");
        try {
            urgent.get(0).downgrade();
        } finally {
            if (urgent.size() > 1) urgent.get(1).downgrade();
        }
    }

    public void askQueuePosition() throws Refusal {
        if (!floorInUse().askQueuePosition()) throw notQueued();
    }

    public void cancelQueuedRequest() throws Refusal {
        Talkpath floor = floorInUse();
        switch (floor.access()) {
            case REQUESTED, QUEUED, OFFERED -> floor.cancelRequest();
            case NONE, SETTING_UP, GRANTED -> throw notQueued();
        }
    }

    private Talkpath floorInUse() throws Refusal {
        Call call = calls.answeredPrivateCall();
        Talkpath floor = call == null ? calls.floorOf(policy.selected()) : call.path();
        if (floor == null) throw notQueued();
        return floor;
    }

    private static Refusal notQueued() {
        return new Refusal("No request for the floor is queued.");
    }

    // ---- Calls

    /** Takes effect for the next press; a burst in progress ends where it began. */
    public void select(String name) throws Refusal {
        Group group = policy.groupNamed(name);
        turnTo(group);
        modes.bearers().forEach(bearer -> bearer.group(group).onSelected());
    }

    /** Unlike {@link #select}, it does not ask for a group that a dispatcher has taken away. */
    private void turnTo(Group group) {
        policy.select(group);
        speech.scanner.select(selectedGroup());
    }

    /** A call for help must not be lost because the knob is on a group that takes none: the radio moves to one that does. */
    public void selectGroupFor(Permission emergency) {
        Group barred = policy.selected();
        if (policy.typeOf(barred) != GroupType.PRECONFIGURED || modes.bearer(Via.NETWORK) == null) return;
        Group other = policy.firstUsableFor(emergency).orElse(null);
        if (other == null) return;
        turnTo(other);
        parts.notices()
                .fault("The emergency goes to group " + other.name() + ", since " + barred.name()
                        + " takes no calls or alerts.");
    }

    /** Selects the group, and starts or joins its call. */
    public void callGroup(String name) throws Refusal {
        requireService();
        Group group = policy.groupNamed(name);
        turnTo(group);
        speech.scanner.answerback.note(group.name(), null);
        Bearer bearer = openWayTo(group);
        Talkpath path = bearer.group(group).call();
        if (path.access() != Talkpath.Access.SETTING_UP || path.wantsToTalk()) return;
        path.hold();
        alsoTheOtherWay(bearer, group, CallType.BASIC);
    }

    /** Selects the group and broadcasts to it. The call ends with its talk burst. */
    public void callBroadcast(String name) throws Refusal {
        requireService();
        Group group = policy.groupNamed(name);
        policy.require(Permission.BROADCAST, group);
        parts.security().of(group).require();
        Talkpath path = modes.usual().group(group).broadcast();
        turnTo(group);
        path.hold();
    }

    public void callPrivate(McpttId peer) throws Refusal {
        requireService();
        policy.require(Permission.PRIVATE_CALL);
        if (peer.equals(policy.id())) throw new Refusal("That is this radio's own ID.");
        if (calls.privateCall() != null) throw new Refusal("There is a private call already; hang up first.");
        if (policy.profile().privateCalls().srtp()) parts.security().requireIdentity();
        modes.usual().callPrivate(peer).hold();
    }

    /** Takes the call that waits. If it is another group's, that group becomes the selected one. */
    public void accept() throws Refusal {
        if (answersRequest(true)) return;
        Call call = incoming("accept");
        if (call.path().kind() == CallKind.GROUP) select(call.path().with());
        call.accept();
    }

    public void reject() throws Refusal {
        if (!answersRequest(false)) incoming("reject").hangUp();
    }

    /** A call that rings comes first. */
    private boolean answersRequest(boolean accepted) {
        Bearer network = modes.bearer(Via.NETWORK);
        return network != null
                && calls.first(call -> call.phase() == Call.Phase.INCOMING) == null
                && network.answerRequest(accepted);
    }

    private Call incoming(String verb) throws Refusal {
        return calls.list().stream()
                .filter(call -> call.phase() == Call.Phase.INCOMING)
                .min(Comparator.comparing((Call call) -> call.path().kind() != CallKind.PRIVATE)
                        .thenComparing(call -> !call.path().with().equals(selectedGroup()))
                        .thenComparing(call -> call.path().kind() != CallKind.BROADCAST))
                .orElseThrow(() -> new Refusal("There is no incoming call to " + verb + "."));
    }

    /** Leaves the private call, else a broadcast call, else the selected group's call where PTT would go. */
    public void hangUp() throws Refusal {
        Group group = policy.selected();
        Via via = wayTo(group).via();
        Call call = calls.first(each -> each.path().kind() == CallKind.PRIVATE && each.phase() != Call.Phase.OPENING);
        if (call == null) call = calls.first(Call::isSending);
        // A broadcast whose end was lost must not keep a talker from leaving the group's call.
        if (call == null && calls.floorOf(group) == null)
            call = calls.first(each -> each.path().isCallOf(CallKind.BROADCAST, group.name()));
        if (call == null) call = calls.first(Call::isReceiving);
        if (call == null) call = calls.find(via, CallKind.GROUP, group.name());
        if (call == null) call = calls.find(via.other(), CallKind.GROUP, group.name());
        if (call == null) throw new Refusal("There is no call to hang up.");
        if (speech.monitor.keeps(call.path()))
            throw new Refusal(
                    "A gateway stays in the calls of group " + call.path().with() + ".");
        // An emergency that goes both ways is one call to the user.
        Call twin = calls.find(call.path().via().other(), CallKind.GROUP, group.name());
        if (twin != null
                && call.path().kind() == CallKind.GROUP
                && (twin.path().wantsToTalk()
                        || (twin.path().type() != CallType.BASIC && call.path().type() != CallType.BASIC))) leave(twin);
        leave(call);
    }

    private void leave(Call call) {
        speech.transmitter(call.path().via()).beforeLeaving(call.path());
        call.hangUp();
    }

    public void raiseAlert(String group) throws Refusal {
        if (modes.bearer(Via.DIRECT) == null) policy.requireUsable(policy.groupNamed(group), "Alerts");
        parts.alerts().raise(policy.groupNamed(group), modes.usual().via());
    }

    /** Cancels the user's alert in every group that has one. */
    public void cancelAlert() throws Refusal {
        parts.alerts().cancel(modes.usual().via());
    }

    /** Before power-off: frees the floor and ends the calls that others would be left waiting in. An alert stays. */
    public void switchOff() {
        speech.finishNow();
        speech.scanner.switchOff();
        modes.bearers().forEach(Bearer::switchOff);
    }

    /** Out of service nobody may believe that they are heard. An alert is still taken, and goes out once it can. */
    private void requireService() throws Refusal {
        if (modes.mode() == Mode.NONE) throw new Refusal("The radio has no service.");
    }

    private Bearer bearerOf(Call call) {
        return requireNonNull(modes.bearer(call.path().via()));
    }

    // ---- What there is to know

    public View view() {
        return view;
    }

    public String selectedGroup() {
        return view.selectedGroup();
    }

    public boolean isTransmitting() {
        return view.isTransmitting();
    }

    public List<String> ownAlerts() {
        return view.ownAlerts();
    }

    public List<UserInEmergency> usersInEmergency() {
        return view.usersInEmergency();
    }

    public List<MachineStatus> status() {
        return view.machines().values().stream().flatMap(List::stream).toList();
    }

    public Map<String, Long> counters() {
        return parts.tally().counts();
    }
}
