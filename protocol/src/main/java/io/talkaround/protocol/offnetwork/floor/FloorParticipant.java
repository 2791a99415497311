package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.floormessage.FloorWriter;
import io.talkaround.protocol.media.speech.Proxy;
import io.talkaround.protocol.time.Counter;
import io.talkaround.protocol.time.LinkDelay;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;

/**
 * The floor participant of one off-network call (TS 24.380 7.2). It owns the timers, counters and stored values, and
 * the steps that several states share; each state's procedures are in that state's class. Nothing here allocates.
 */
public final class FloorParticipant {
    private static final FloorState START_STOP = new StartStop();
    private static final FloorState SILENCE = new Silence();
    private static final FloorState HAS_NO_PERMISSION = new HasNoPermission();
    private static final FloorState HAS_PERMISSION = new HasPermission();
    private static final FloorState PENDING_REQUEST = new PendingRequest();
    private static final FloorState PENDING_GRANTED = new PendingGranted();
    private static final FloorState QUEUED = new Queued();

    /** In packets. */
    private static final int LONGEST_RUN_OF_LOSS = 12;

    final FloorCall call;
    final FloorSender send;
    final FloorQueue queue = new FloorQueue();
    final Arbitrators arbitrators = new Arbitrators();
    final Timer t201, t203, t204, t205, t206, t207, t230, t233;
    final Counter c201, c204, c205;
    final long ownSsrc;
    private final int userPriority;
    final long maxCallSeconds;

    /** The effective priority of the own talk burst, fixed when the floor is granted (7.2.1.2). */
    int talkerPriority;

    private final McpttId ownId;
    private final Timer[] allTimers;
    private final Timers timers;
    private final Tally tally;
    private final LinkDelay link;
    private final Rivalry rivalry;
    private FloorState state = START_STOP;
    private long askedNs = Long.MIN_VALUE / 2, askedFormerlyNs;

    /** The writer may be shared with the radio's other participants. */
    public FloorParticipant(
            FloorCall call, Profile profile, long ownSsrc, Timers timers, Tally tally, FloorWriter writer) {
        this.call = call;
        this.ownId = profile.user().id();
        this.ownSsrc = ownSsrc;
        userPriority = profile.user().priority();
        maxCallSeconds = profile.timing().of(TimerName.TFP5).toSeconds();
        send = new FloorSender(call, writer, queue, ownId, ownSsrc, timers);
        this.timers = timers;
        this.tally = tally;
        link = timers.link();
        rivalry = new Rivalry(timers, ownSsrc);
        t201 = timer(timers, TimerName.T201, FloorState::onT201Expired);
        t203 = timer(timers, TimerName.T203, FloorState::onT203Expired);
        t204 = timer(timers, TimerName.T204, FloorState::onT204Expired);
        t205 = timer(timers, TimerName.T205, FloorState::onT205Expired);
        t206 = timer(timers, TimerName.T206, FloorState::onT206Expired);
        t207 = timer(timers, TimerName.T207, FloorState::onT207Expired);
        t230 = timer(timers, TimerName.T230, FloorState::onT230Expired);
        t233 = timer(timers, TimerName.T233, FloorState::onT233Expired);
        allTimers = new Timer[] {t201, t203, t204, t205, t206, t207, t230, t233};
        c201 = timers.counter(CounterName.C201);
        c204 = timers.counter(CounterName.C204);
        c205 = timers.counter(CounterName.C205);
    }

    private Timer timer(Timers timers, TimerName name, BiConsumer<FloorState, FloorParticipant> procedure) {
        return timers.timer(name, () -> {
            // Catching up after a stall would spend C201 in one instant, and take the floor from a talker.
            timers.countFromNow();
            handle(procedure);
        });
    }

    private void handle(BiConsumer<FloorState, FloorParticipant> procedure) {
        procedure.accept(state, this);
        call.onSettled();
    }

    /** 7.2.3.2.2. */
    public void startAsOriginator() {
        stop();
        grantSelf();
    }

    public void startAsTerminator() {
        // In a merge, listeners on a slow link may go on to store this radio from its last packets.
        if (state == HAS_PERMISSION && link.isSlow()) send.release();
        stop();
        if (call.kind() == CallKind.GROUP) enterSilence(); // 7.2.3.2.3
        else enterHasNoPermission(); // 7.2.3.2.4, 7.2.3.2.9
    }

    /** 7.2.3.9.2. */
    public void stop() {
        for (Timer timer : allTimers) timer.stop();
        arbitrators.clear();
        queue.clear();
        call.stopRendering();
        state = START_STOP;
    }

    public void pressPtt() {
        handle(FloorState::onPttPressed);
    }

    public void releasePtt() {
        handle(FloorState::onPttReleased);
    }

    /** Takes the floor for the user who has just raised the call type. */
    public void upgrade() {
        handle(FloorState::onUpgrade);
    }

    public void askQueuePosition() {
        handle(FloorState::onQueuePositionWanted);
    }

    public void cancelQueuedRequest() {
        handle(FloorState::onQueueCancelled);
    }

    /** 7.2.3.5.2. The talk time runs from the first packet of a turn, and the warning comes once. */
    public void onSpeechSent() {
        if (state == HAS_PERMISSION && !t207.isRunning()) t206.startIfStopped();
    }

    /** Returns whether to render the packet. */
    public boolean onSpeech(long ssrc) {
        if (rivalry.onSpeech(ssrc, state == HAS_PERMISSION)) giveWay();
        boolean render = state.onSpeech(this, ssrc);
        call.onSettled();
        return render;
    }

    /** Not in clause 7. On a lossy link silence most likely means a lost Floor Release, so T203 is cut short. */
    public void expectSpeechEvery(long intervalNs) {
        if (!link.isLossy() || !t203.isRunning()) return;
        long patienceNs = Math.max(t203.valueNs() / 5, LONGEST_RUN_OF_LOSS * intervalNs) + link.holdNs();
        t203.startFor(Math.min(t203.valueNs(), patienceNs));
    }

    /** That talker's Floor Release came before the call was known. */
    public void onTalkerGone(long ssrc) {
        if (arbitrators.isCurrent(ssrc) && t203.isRunning()) t203.startFor(0);
    }

    /**
     * Not in clause 7. The stored arbitrator has fallen silent and another radio talks, so that one's refusals have to
     * count, and a place in the former's queue is void. Returns whether it is the arbitrator now.
     */
    public boolean onTalkerReplaced(long ssrc) {
        if (state == PENDING_GRANTED || isOffered()) return false;
        if (state == QUEUED) state.onT203Expired(this);
        arbitrators.clear();
        return onSpeech(ssrc);
    }

    public void onMessage(FloorMessage message) {
        if (!heeds(message.type() != FloorMessageType.OTHER)) return;
        boolean toMe = message.user().equals(ownId) && !message.isSelfGrantOfAnother(ownSsrc);
        boolean refusal =
                message.type() == FloorMessageType.DENY || message.type() == FloorMessageType.QUEUE_POSITION_INFO;
        if (refusal && toMe) link.onAnswered(t201, c201);
        if (refusal && toMe && link.isSlow() && !heeds(!isEcho(message))) return;
        if (rivalry.onMessage(message) && state == HAS_PERMISSION) giveWay();
        switch (message.type()) {
            case REQUEST -> state.onFloorRequest(this, message);
            case TAKEN -> state.onFloorTaken(this, message);
            case RELEASE -> state.onFloorRelease(this, message);
            case QUEUE_POSITION_REQUEST -> state.onQueuePositionRequest(this, message);
            case GRANTED -> {
                if (toMe) state.onFloorGrantedToMe(this, message);
                else state.onFloorGrantedToOther(this, message);
            }
            case DENY -> {
                if (heeds(toMe)) state.onFloorDenyToMe(this, message);
            }
            case QUEUE_POSITION_INFO -> {
                if (heeds(toMe)) state.onQueuePositionInfoToMe(this, message);
            }
            case OTHER -> {}
        }
        call.onSettled();
    }

    /** Each repeat of a request is answered. That is no news, and must not end a new request, perhaps an emergency. */
    private boolean isEcho(FloorMessage refusal) {
        long onItsWaySinceNs = timers.nowNs() - LinkDelay.LONGEST_ROUND_TRIP_NS;
        if (state == QUEUED)
            return askedNs > onItsWaySinceNs && !t204.isRunning() && refusal.type() != FloorMessageType.DENY;
        if (state != PENDING_REQUEST || askedFormerlyNs <= onItsWaySinceNs) return false;
        c201.resetToOne(); // but it does show that somebody has the floor
        return true;
    }

    /** The radio has stood still, and whoever asked meanwhile had no answer. */
    public void onStall() {
        rivalry.onStall();
    }

    /** After a stall longer than T203 the queue has dispersed, so the floor is not passed on. */
    public void abandon() {
        queue.clear();
        releasePtt();
    }

    /** By 7.2.3.6.5 the floor would pass for idle although somebody talks, and a gateway would ask for it again at once. */
    public void withdrawRequest() {
        if (arbitrators.hasNoCurrent()) {
            releasePtt();
            return;
        }
        send.release();
        t201.stop();
        enterHasNoPermission();
        call.onSettled();
    }

    /** Another call of the group has been heard of, and is the one to merge. */
    public void onRivalCallLost() {
        rivalry.onRivalCallLost();
    }

    /** Not in clause 7. One of two talkers stops and asks again, so that the other denies, queues or grants. */
    private void giveWay() {
        send.release();
        stop();
        call.onRevoked(FloorCause.REVOKE_PRE_EMPTED);
        request();
    }

    public FloorStateName state() {
        return state.name();
    }

    /** Whether the queue has reached the user, so that a press takes the floor. */
    public boolean isOffered() {
        return state == QUEUED && t233.isRunning();
    }

    public boolean isArbitrator(long ssrc) {
        return arbitrators.isCurrentOrCandidate(ssrc);
    }

    public MachineStatus status(String with) {
        MachineStatus status = MachineStatus.of("floor", call.kind(), with, state());
        arbitrators.describe(status);
        queue.describe(status);
        return status.showing(allTimers).showing(c201, c204, c205);
    }

    void ignore() {
        tally.count(Tally.Of.IGNORED_FLOOR_CONTROL);
    }

    /** Counts an input that the state's procedure does not apply to. */
    boolean heeds(boolean applies) {
        return tally.admits(applies, Tally.Of.IGNORED_FLOOR_CONTROL);
    }

    /** 7.2.1.2, first half: no request counts for more than its sender is configured with. */
    int priorityOf(FloorMessage request) {
        return Math.min(request.priorityOr(0), call.highestPriorityOf(request.user()));
    }

    int requestedPriority() {
        Proxy proxy = call.proxy();
        return proxy == null ? userPriority : proxy.priority();
    }

    int ownPriority() {
        return Math.min(requestedPriority(), call.highestPriorityOf(ownId));
    }

    /** 7.2.3.2.5, 7.2.3.3.2, 7.2.3.4.2. */
    void request() {
        askedFormerlyNs = askedNs;
        ask();
        c201.resetToOne();
        t230.stop();
        t201.start();
        state = PENDING_REQUEST;
    }

    void ask() {
        send.request(requestedPriority(), requestedType());
        askedNs = timers.nowNs();
        link.onAsked();
    }

    /** Clause 7 has no Floor Revoke. Whatever its codeplug says, a talker gives way to a higher call type (7.2.1.2). */
    private CallType requestedType() {
        Proxy proxy = call.proxy();
        if (proxy == null || !proxy.insists()) return call.type();
        return call.type() == CallType.BASIC ? CallType.IMMINENT_PERIL : CallType.EMERGENCY;
    }

    /** 7.2.3.2.2. */
    void grantSelf() {
        talkerPriority = ownPriority();
        send.granted(ownId, ownSsrc, talkerPriority, talkSeconds());
        t230.stop();
        enterHasPermission();
        call.onGranted();
    }

    /** What 7.2.3.3.5, 7.2.3.5.6, 7.2.3.5.7, 7.2.3.5.10 and 7.2.3.7.7 share. */
    void grant(McpttId user, long ssrc, int priority, long seconds) {
        queue.remove(user);
        send.granted(user, ssrc, priority, seconds);
        arbitrators.setCurrent(ssrc);
        t205.start();
        c205.resetToOne();
        state = PENDING_GRANTED;
    }

    /** Hands the floor to the head of the queue, or frees it if nobody waits. */
    void passOn() {
        if (queue.isEmpty()) {
            send.release();
            enterSilence();
        } else {
            grant(queue.user(0), queue.ssrc(0), queue.priority(0), talkSeconds());
        }
    }

    long talkSeconds() {
        return Math.max(1, TimeUnit.NANOSECONDS.toSeconds(t206.valueNs() + t207.valueNs()));
    }

    /** A grant to this radio brings its priority and the former arbitrator's queue (7.1). */
    void takeOver(FloorMessage granted) {
        talkerPriority = granted.priorityOr(ownPriority());
        queue.load(granted);
    }

    /** What 7.2.3.4.5, 7.2.3.6.8 and 7.2.3.8.9 share. */
    void followGrant(FloorMessage granted) {
        call.stopRendering();
        t203.start();
        arbitrators.setCandidate(granted.grantee());
        call.onTaken(granted.grantee());
    }

    /** Always forgets both arbitrators: one left over would make 7.2.3.3.3 deaf to the next talker. */
    void enterSilence() {
        stop();
        t230.start();
        state = SILENCE;
        call.onIdle();
    }

    /** T203 always runs here, or a talker who vanishes would leave the radio waiting for ever. */
    void enterHasNoPermission() {
        t203.startIfStopped();
        queue.clear();
        if (arbitrators.isCurrent(ownSsrc)) arbitrators.clearCurrent();
        state = HAS_NO_PERMISSION;
    }

    void enterHasPermission() {
        rivalry.onTurn(call.type());
        arbitrators.clearCandidate();
        arbitrators.setCurrent(ownSsrc);
        t203.stop();
        call.stopRendering();
        state = HAS_PERMISSION;
    }

    /** T203 runs here too, for the same reason. */
    void enterQueued() {
        t203.startIfStopped();
        state = QUEUED;
    }
}
