package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.media.speech.SpeechPath;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.media.speech.Transmitter;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Which bearer the user's calls usually take. The radio falls back to direct mode the moment that service is lost, and
 * returns once service has been stable and nobody is talking. In either mode it hears every bearer that is up. A radio
 * that is pinned has only one.
 */
public final class Modes {
    private static final Duration LULL_SOUGHT_EVERY = Duration.ofMillis(100);

    private final List<Bearer> bearers;
    private final Policy policy;
    private final CallTable calls;
    private final Alerts alerts;
    private final SpeechPath speech;
    private final Notices notices;
    private final Consumer<Mode> onMode;
    private final Timer settling;
    private final Timer lull;
    private Duration stableFor = Duration.ZERO;
    private @Nullable Mode mode;
    private boolean hadService;

    Modes(
            List<Bearer> bearers,
            Policy policy,
            CallTable calls,
            Alerts alerts,
            SpeechPath speech,
            Timers timers,
            Notices notices,
            Consumer<Mode> onMode) {
        this.bearers = bearers;
        this.policy = policy;
        this.calls = calls;
        this.alerts = alerts;
        this.speech = speech;
        this.notices = notices;
        this.onMode = onMode;
        settling = timers.timer("stable service", Duration.ZERO, this::review);
        lull = timers.timer("lull", LULL_SOUGHT_EVERY, this::review);
    }

    // ---- The bearers

    /** Before the first {@link #review}. */
    public void attach(Bearer bearer) {
        bearers.add(bearer);
    }

    /** How long service has to last before the radio returns to it. */
    public void setStableFor(Duration time) {
        stableFor = time;
    }

    public void onChange(Bearer bearer) {
        speech.monitor.onChange();
        if (bearer.via() == Via.NETWORK) {
            settling.stop();
            // At power-on there is no history of coming and going to be wary of.
            if (bearer.isUp() && hadService) settling.startFor(stableFor.toNanos());
            hadService |= bearer.isUp();
            if (!bearer.isUp()) alerts.onOutage();
        }
        if (!bearer.isUp()) {
            fallBackFrom(bearer);
            return;
        }
        review();
        Map<Group, CallType> urgent = ownUrgentCalls();
        // A server keeps an emergency whose call the user has left. A link that comes is no reason to call again.
        if (bearer.via() == Via.DIRECT)
            urgent.keySet().removeIf(group -> calls.find(Via.NETWORK, CallKind.GROUP, group.name()) == null);
        carryOn(urgent, bearer);
    }

    /** A call that comes through the server is proof enough of service. */
    public void onCalledByServer() {
        settling.stop();
        review();
    }

    /** Direct call control on the air is a hint that the others have lost the server. */
    public void onHeardDirectly() {
        Bearer network = up(Via.NETWORK);
        if (network != null) network.doubt();
    }

    /** Somebody with the authority has ended the user's emergency call on that bearer, and so on both. */
    public void onOwnCallEnded(Via via, Group group) {
        Bearer other = bearer(via.other());
        if (other != null && other.group(group).ownType() != CallType.BASIC) attempt(other.group(group)::withdraw);
    }

    /** Finds the mode, and announces it if it is new. */
    public void review() {
        boolean direct = up(Via.DIRECT) != null;
        Call call = calls.privateCall();
        Mode now = direct ? Mode.DIRECT : Mode.NONE;
        if (up(Via.NETWORK) != null) {
            if (mode == Mode.NETWORK || !direct || (!settling.isRunning() && !speech.isBusy() && call == null))
                now = Mode.NETWORK;
            else if (!settling.isRunning()) lull.start();
            // It could wait for its link to return, but would keep PTT from a server that works.
            if (!direct && call != null && call.path().via() == Via.DIRECT) call.hangUp();
        }
        if (mode == now) return;
        mode = now;
        onMode.accept(now);
    }

    private void fallBackFrom(Bearer lost) {
        Group selected = policy.selected();
        Transmitter transmitter = speech.transmitter(lost.via());
        Talkpath path = transmitter.path();
        // Words meant for one user or another group must not go out to the selected one.
        boolean held = transmitter.isHeld() && path != null && path.isCallOf(CallKind.GROUP, selected.name());
        Map<Group, CallType> interrupted = ownUrgentCalls();
        interrupted.keySet().removeIf(group -> lost.group(group).ownType() == CallType.BASIC);
        lost.onDown();
        review();
        Bearer other = bearer(lost.via().other());
        if (other == null) return;
        carryOn(interrupted, other);
        if (held && other.isUp() && !speech.isHeld() && !calls.deniesForBroadcast(other, selected))
            attempt(() -> other.group(selected).talk(CallType.BASIC));
    }

    private void carryOn(Map<Group, CallType> urgent, Bearer bearer) {
        alerts.carryOn(bearer);
        urgent.forEach((group, type) -> attempt(() -> bearer.group(group).carryOn(type)));
    }

    interface Step {
        void take() throws Refusal;
    }

    void attempt(Step step) {
        try {
            step.take();
        } catch (Refusal refusal) {
            notices.fault(refusal.getMessage());
        }
    }

    // ---- What there is to know

    Mode mode() {
        return mode == null ? Mode.NONE : mode;
    }

    /** The bearer of the mode. With no service it is the direct one, if the radio has that. */
    Bearer usual() {
        Bearer bearer = bearer(mode == Mode.NETWORK ? Via.NETWORK : Via.DIRECT);
        return bearer == null ? bearers.get(0) : bearer;
    }

    public @Nullable Bearer bearer(Via via) {
        for (int i = 0; i < bearers.size(); i++) {
            if (bearers.get(i).via() == via) return bearers.get(i);
        }
        return null;
    }

    @Nullable
    Bearer up(Via via) {
        Bearer bearer = bearer(via);
        return bearer != null && bearer.isUp() ? bearer : null;
    }

    List<Bearer> bearers() {
        return bearers;
    }

    /** The highest type that the user has given the group's call on any bearer. */
    CallType ownType(Group group) {
        CallType highest = CallType.BASIC;
        for (int i = 0; i < bearers.size(); i++) {
            CallType own = bearers.get(i).group(group).ownType();
            if (own.outranks(highest)) highest = own;
        }
        return highest;
    }

    Map<Group, CallType> ownUrgentCalls() {
        Map<Group, CallType> urgent = new LinkedHashMap<>();
        for (Group group : policy.profile().groups()) {
            if (ownType(group) != CallType.BASIC) urgent.put(group, ownType(group));
        }
        return urgent;
    }
}
