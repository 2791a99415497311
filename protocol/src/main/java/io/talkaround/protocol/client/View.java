package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.time.MachineStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the radio is doing. It keeps nothing of its own: every answer comes from the machines as they are now. It is for
 * the thread that drives the client, and what lamps and a screen ask of it allocates nothing.
 */
public final class View {
    private static final long ANSWER_WITHIN_NS = 3_000_000_000L;

    private final Parts radio;
    private final Predicate<Call> isLively = this::isLively;

    View(Parts radio) {
        this.radio = radio;
    }

    public Mode mode() {
        return radio.modes().mode();
    }

    public String selectedGroup() {
        return radio.policy().selected().name();
    }

    /** Whether a release of PTT would end anything. */
    public boolean isPttDown() {
        return radio.speech().isHeld();
    }

    /** Whether speech is going out, as it does for a moment after PTT goes up. */
    public boolean isTransmitting() {
        return radio.speech().isOnAir();
    }

    /** How far the user's present press has come on that bearer. */
    public Talkpath.Access pressBy(Via via) {
        Talkpath path = radio.speech().transmitter(via).path();
        return path == null ? Talkpath.Access.NONE : path.access();
    }

    /** The calls that the user knows of. */
    public List<Call> calls() {
        return radio.calls().list().stream().filter(View::isKnown).toList();
    }

    /** The call to show: the one that the user talks in, hears, is queued in or would talk in; else any. */
    public @Nullable Call foremost() {
        CallTable calls = radio.calls();
        Talkpath path = radio.speech().path();
        if (path == null) path = radio.speech().scanner.playing();
        if (path == null) path = calls.floorOf(radio.policy().selected());
        Call call = path == null ? calls.privateCall() : calls.find(path.via(), path.kind(), path.with());
        if (call != null && isKnown(call)) return call;
        call = calls.first(each -> each.phase() == Call.Phase.INCOMING);
        if (call == null) call = calls.first(View::isUrgent);
        Via usual = radio.modes().usual().via();
        if (call == null) call = calls.find(usual, CallKind.GROUP, selectedGroup());
        if (call == null) call = calls.find(usual.other(), CallKind.GROUP, selectedGroup());
        return call == null ? calls.first(View::isKnown) : call;
    }

    /** The names of the groups in which the user's own alert stands. Any thread may ask. */
    public List<String> ownAlerts() {
        return radio.alerts().own();
    }

    /** Oldest emergency first. */
    public List<UserInEmergency> usersInEmergency() {
        return radio.alerts().others();
    }

    /** Whether the radio keeps track of who is in range. */
    public boolean hasPresence() {
        return neighbours() != null;
    }

    /** By their IDs. It is the same list until something changes. */
    public List<Neighbour> inRange() {
        List<Neighbour> neighbours = neighbours();
        return neighbours == null ? List.of() : neighbours;
    }

    private @Nullable List<Neighbour> neighbours() {
        Bearer direct = radio.modes().bearer(Via.DIRECT);
        return direct == null ? null : direct.inRange();
    }

    /** Whether there is an alert, or an emergency or imminent peril call. */
    public boolean hasEmergency() {
        return !radio.alerts().isEmpty() || radio.calls().first(View::isUrgent) != null;
    }

    /** Whether the user would miss nothing if the radio restarted now. */
    public boolean isIdle() {
        return !radio.speech().isBusy()
                && !hasEmergency()
                && radio.modes().ownUrgentCalls().isEmpty()
                && calls().stream().allMatch(this::hasGoneQuiet);
    }

    /** Whether somebody talks, or may be about to answer. A group call outlasts its speech by minutes. Allocates nothing. */
    public boolean isConversing() {
        return radio.speech().isBusy() || radio.calls().first(isLively) != null;
    }

    private boolean isLively(Call call) {
        Talkpath path = call.path();
        return path.kind() == CallKind.PRIVATE
                || call.phase() == Call.Phase.CONNECTING
                || path.isTaken()
                || radio.timers().nowNs() - path.lastNewsNs() < ANSWER_WITHIN_NS;
    }

    /** A direct group call lasts for as long as anybody announces it, so one that is silent for T230 counts as over. */
    private boolean hasGoneQuiet(Call call) {
        if (call.isStanding()) return !isLively(call);
        long quietNs = radio.policy().profile().timing().of(TimerName.T230).toNanos();
        return call.path().kind() != CallKind.PRIVATE
                && call.phase() != Call.Phase.CONNECTING
                && radio.timers().nowNs() - call.path().lastNewsNs() >= quietNs;
    }

    /** The machines of the mode's bearer, and then those of the other if it is up. */
    public Map<Via, List<MachineStatus>> machines() {
        Bearer usual = radio.modes().usual();
        Bearer other = radio.modes().up(usual.via().other());
        Map<Via, List<MachineStatus>> machines = new LinkedHashMap<>();
        machines.put(usual.via(), usual.status());
        if (other != null) machines.put(other.via(), other.status());
        return machines;
    }

    private static boolean isKnown(Call call) {
        return call.phase() != Call.Phase.OPENING;
    }

    private static boolean isUrgent(Call call) {
        return call.path().type() != CallType.BASIC;
    }
}
