package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.FloorIndicator;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.floormessage.FloorWriter;
import io.talkaround.protocol.media.floormessage.ServerMessage;
import io.talkaround.protocol.media.speech.Proxy;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.time.Counter;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The floor participant of one on-network call. It owns the timers, the counters and what is stored. */
public final class FloorParticipant {
    static final FloorState START_STOP = () -> "Start-stop";
    static final FloorState HAS_NO_PERMISSION = new HasNoPermission();
    static final FloorState PENDING_REQUEST = new PendingRequest();
    static final FloorState HAS_PERMISSION = new HasPermission();
    static final FloorState PENDING_RELEASE = new PendingRelease();
    static final FloorState QUEUED = new Queued();

    private static final String NO_ANSWER = "the server does not answer";
    private static final String ON_HOLD = "the call is on hold";

    final FloorCall user;
    final Seats talkers;
    final Doubt doubt;
    final Timer t104, t132;
    private final Timer t100, t101;
    private final Counter c100, c101, c104;
    private final Timer talkWarning, talkLimit;
    private final FloorWriter writer;
    private final McpttId self;
    private final Tally tally;
    private final Sequence takens, idles;

    private FloorState state = START_STOP;
    private long ssrc;
    private boolean queueing;
    private int priority;
    private long turnNs;

    private boolean toldRevoked;
    private boolean onHold;
    private boolean broadcast;
    private boolean normal;

    /** False in a call without floor control: PTT alone opens the microphone, under the same talk limit. */
    boolean controlled = true;

    /** "Overriding without revoke" (6.2.4.4.2). */
    boolean overriding;

    /** Others talk during the own turn, in a dual floor or a multi-talker group. */
    boolean shared;

    boolean listensOnly;
    boolean asksAgain;

    /** The request ended with another's Floor Taken, and may have reached the server's queue all the same. */
    boolean overtaken;

    public FloorParticipant(FloorCall user, McpttId self, Timers timers, Tally tally, FloorWriter writer) {
        this.user = user;
        this.self = self;
        this.tally = tally;
        this.writer = writer;
        talkers = new Seats(user, self, timers, this::isListening);
        doubt = new Doubt(timers, this::sendRequest);
        takens = new Sequence(timers);
        idles = new Sequence(timers);
        t100 = timers.timer(TimerName.T100, settling(this::onT100Expired));
        t101 = timers.timer(TimerName.T101, settling(this::onT101Expired));
        t104 = timers.timer(TimerName.T104, settling(this::onT104Expired));
        t132 = timers.timer(TimerName.T132, settling(this::giveUpOffer));
        c100 = timers.counter(CounterName.C100);
        c101 = timers.counter(CounterName.C101);
        c104 = timers.counter(CounterName.C104);
        talkWarning = timers.timer(TimerName.T206, this::onTalkWarning);
        talkLimit = timers.timer(TimerName.T207, settling(this::onTalkLimit));
    }

    private Runnable settling(Runnable expiry) {
        return () -> {
            expiry.run();
            user.onSettled();
        };
    }

    // ---- What call control asks. The caller settles afterwards.

    /** The outcome of an offer and answer (14.3). A priority of 0 is not sent. */
    public void negotiate(boolean withControl, long ownSsrc, boolean withQueueing, int ownPriority) {
        ssrc = ownSsrc;
        queueing = withQueueing;
        priority = ownPriority;
        if (controlled == withControl) return;
        controlled = withControl;
        if (state == START_STOP) return;
        // A later offer has added floor control or taken it away, so nothing that was asked or granted holds.
        enter(HAS_NO_PERMISSION);
        if (user.wantsToTalk()) pressPtt();
    }

    /** While the server takes no speech (RFC 3264 8.4), the user is not left to believe that it does. */
    public void setOnHold(boolean held) {
        onHold = held;
        if (!held || state != HAS_PERMISSION) return;
        tellRevoked(FloorCause.OTHER_REASON, ON_HOLD);
        release();
    }

    /** 6.2.4.2.2, 6.2.4.2.3. */
    public void start() {
        if (state == START_STOP) state = HAS_NO_PERMISSION;
    }

    /** An INVITE with an implicit request is on its way. T101 waits for its response, but a grant may come first. */
    public void beginImplicitRequest() {
        if (state != HAS_PERMISSION) enter(PENDING_REQUEST);
    }

    /** 6.2.4.2.2 step 4 and 6.2.4.4.2. A request that the server did not take up is made by message. */
    public void onImplicitRequestAnswered(boolean takenUp, boolean granted) {
        if (state != PENDING_REQUEST) {
            if (granted && state == HAS_NO_PERMISSION) release();
            else if (granted && state == PENDING_RELEASE) sendRelease(); // the first may have overtaken the request
        } else if (!user.wantsToTalk()) {
            if (granted || takenUp) release();
            else enter(HAS_NO_PERMISSION);
        } else if (granted) {
            turnNs = 0;
            beginTurn();
        } else {
            if (!takenUp) sendRequest();
            awaitAnswer();
        }
    }

    public void onImplicitRequestRefused() {
        if (state == PENDING_REQUEST) enter(HAS_NO_PERMISSION);
    }

    /** 6.2.4.7.2, 6.2.4.8.2. */
    public void stop() {
        enter(START_STOP);
        talkers.forgetAll();
    }

    // ---- The user

    public void pressPtt() {
        if (onHold && state == HAS_NO_PERMISSION) tellOnHold();
        else state.onPttPressed(this);
    }

    public void releasePtt() {
        state.onPttReleased(this);
    }

    /** 6.2.4.9.9. */
    public void askQueuePosition() {
        sendPositionRequest();
        c104.resetToOne();
    }

    public Talkpath.Access access() {
        if (state == HAS_PERMISSION) return Talkpath.Access.GRANTED;
        if (state == QUEUED) return t132.isRunning() ? Talkpath.Access.OFFERED : Talkpath.Access.QUEUED;
        return state == PENDING_REQUEST || asksAgain ? Talkpath.Access.REQUESTED : Talkpath.Access.NONE;
    }

    public @Nullable McpttId talkerOf(long talkerSsrc) {
        return talkers.nameOf(talkerSsrc);
    }

    public boolean isListening() {
        return state == HAS_NO_PERMISSION;
    }

    /** Bit B of the last Floor Granted, Floor Taken or Floor Idle. */
    public boolean isMarkedBroadcast() {
        return broadcast;
    }

    /** Whether the server has made a normal call of a broadcast, by bit A of Floor Idle. */
    public boolean isMarkedNormal() {
        return normal;
    }

    // ---- The server

    public void onMessage(ServerMessage message) {
        if (!heeds(state != START_STOP)) return;
        // A repeat is acknowledged too: it means that the first Floor Ack was lost.
        if (message.wantsAck()) user.send(writer.acknowledgement(message.type(), ssrc));
        switch (message.type()) {
            case GRANTED -> {
                followIndicator(message);
                state.onGranted(this, message);
            }
            case TAKEN -> {
                if (!takes(message, takens)) return;
                listensOnly = !message.permitsRequests();
                state.onTaken(this, message);
            }
            case IDLE -> {
                if (!takes(message, idles)) return;
                listensOnly = false;
                normal = message.isNormalCall() || (normal && !message.isBroadcast()); // 6.2.4.6.4 step 5
                state.onIdle(this, message);
            }
            case DENY -> state.onDeny(this, message);
            case REVOKE -> state.onRevoke(this, message);
            case QUEUE_POSITION_INFO -> {
                if (overtaken) release();
                else state.onQueuePosition(this, message);
            }
            case QUEUED_FLOOR_REQUESTS -> {
                if (heeds(message.cancelsOwnRequest())) state.onQueuedRequestCancelled(this);
            }
            case RELEASE_MULTI_TALKER -> { // 6.2.4.5.9
                if (self.equals(message.talker())) state.onOwnTurnReleased(this, message);
                else talkers.onReleased(message);
            }
            case OTHER -> ignore();
        }
    }

    /** A server may answer a Floor Release with the message that it last sent to everybody. */
    private boolean takes(ServerMessage message, Sequence ofItsKind) {
        if (!heeds(!ofItsKind.isOvertaken(message) && (!ofItsKind.isRepeat(message) || state == PENDING_RELEASE)))
            return false;
        ofItsKind.take(message);
        followIndicator(message);
        return true;
    }

    private void followIndicator(ServerMessage message) {
        broadcast = message.isBroadcast();
        CallType type = message.callType();
        if (type != null) user.onTypeIndicated(type);
    }

    /** Whether to render this packet (6.2.4.3.4, .4.7, .5.6, .6.6, .9.2). */
    public boolean onSpeech(long talkerSsrc) {
        if (state == HAS_PERMISSION && !shared && doubt.isProvenBySpeech()) {
            tellRevoked(FloorCause.REVOKE_PRE_EMPTED, null);
            release();
            talkers.onTaken(doubt.rival(), talkerSsrc);
            user.onSettled();
        }
        if (state == START_STOP || (state == HAS_PERMISSION && !shared)) return false;
        return talkers.onSpeech(talkerSsrc);
    }

    // ---- Timers

    private void onT101Expired() {
        if (c101.atLimit()) { // 6.2.4.4.6
            user.tell(Event.FLOOR_DENIED, null, FloorCause.OTHER_REASON, NO_ANSWER);
            enter(HAS_NO_PERMISSION);
        } else { // 6.2.4.4.5
            sendRequest();
            t101.start();
            c101.increment();
            user.onUnanswered();
        }
    }

    private void onT100Expired() {
        if (c100.atLimit()) { // 6.2.4.6.3
            endRelease();
        } else { // 6.2.4.6.2
            sendRelease();
            t100.start();
            c100.increment();
            user.onUnanswered();
        }
    }

    private void onT104Expired() {
        if (c104.atLimit()) { // 6.2.4.9.11
            user.tell(Event.FLOOR_DENIED, null, FloorCause.OTHER_REASON, NO_ANSWER);
            release();
        } else { // 6.2.4.9.10
            sendPositionRequest();
            c104.increment();
        }
    }

    /** 6.2.4.9.13. */
    void giveUpOffer() {
        sendRelease();
        user.tell(Event.FLOOR_REVOKED, null, FloorCause.OTHER_REASON, "not taken up");
        enter(HAS_NO_PERMISSION);
    }

    private void onTalkWarning() {
        user.tell(Event.TALK_LIMIT_WARNING, null, 0, null);
        talkLimit.startFor(warningNs());
    }

    /** A jammed PTT must not keep the floor, even if the server's Floor Revoke never comes. */
    private void onTalkLimit() {
        tellRevoked(FloorCause.REVOKE_BURST_TOO_LONG, null);
        release();
    }

    // ---- The steps that the states are written in

    void ignore() {
        tally.count(Tally.Of.IGNORED_FLOOR_CONTROL);
    }

    /** Counts an input that the state's procedure does not apply to. */
    boolean heeds(boolean applies) {
        return tally.admits(applies, Tally.Of.IGNORED_FLOOR_CONTROL);
    }

    /** Every timer but T103 belongs to one state, and stops on leaving it. */
    void enter(FloorState next) {
        t100.stop();
        t101.stop();
        t104.stop();
        t132.stop();
        talkWarning.stop();
        doubt.end();
        talkLimit.stop();
        asksAgain = false;
        if (next != PENDING_RELEASE) toldRevoked = false;
        if (next != HAS_NO_PERMISSION) overtaken = false;
        if (next == HAS_NO_PERMISSION) {
            overriding = false;
            shared = false;
        }
        state = next;
    }

    void awaitAnswer() {
        enter(PENDING_REQUEST);
        t101.start();
        c101.resetToOne();
    }

    void store(ServerMessage granted) {
        overriding = granted.isDualFloor();
        shared |= overriding || granted.isMultiTalker();
        turnNs = TimeUnit.SECONDS.toNanos(granted.durationSeconds());
        if (granted.ssrc() != ServerMessage.NO_SSRC) user.useSsrc(granted.ssrc());
    }

    private void tellOnHold() {
        user.tell(Event.FLOOR_DENIED, null, FloorCause.DENY_RECEIVE_ONLY, ON_HOLD);
    }

    void beginTurn() {
        if (onHold) {
            tellOnHold();
            release();
            return;
        }
        enter(HAS_PERMISSION);
        if (!shared) talkers.forgetAll();
        limitTurn();
        user.tell(Event.FLOOR_GRANTED, null, 0, null);
    }

    /** The server's Duration, else the limit of direct mode. */
    void limitTurn() {
        talkLimit.stop();
        talkWarning.startFor(turnNs == 0 ? talkWarning.valueNs() : turnNs - warningNs());
    }

    private long warningNs() {
        return turnNs == 0 ? talkLimit.valueNs() : Math.min(talkLimit.valueNs(), turnNs / 2);
    }

    void release() {
        if (!controlled) {
            enter(HAS_NO_PERMISSION);
            return;
        }
        sendRelease();
        enter(PENDING_RELEASE);
        t100.start();
        c100.resetToOne();
    }

    void endRelease() {
        boolean pressed = asksAgain;
        enter(HAS_NO_PERMISSION);
        if (pressed) pressPtt();
    }

    /** Once a turn: a server repeats Floor Revoke until it has the Floor Release. */
    void tellRevoked(int cause, @Nullable String phrase) {
        if (!toldRevoked) user.tell(Event.FLOOR_REVOKED, null, cause, phrase);
        toldRevoked = true;
    }

    /** Whether that Floor Taken leaves no room for the own user to talk. */
    boolean isShutOutBy(ServerMessage taken) {
        return !taken.isMultiTalker() && !self.equals(taken.talker());
    }

    void sendRequest() {
        writer.begin(FloorMessageType.REQUEST, ssrc);
        Proxy proxy = user.proxy();
        int asked = proxy == null ? priority : Math.min(priority, proxy.priority());
        if (asked > 0) writer.priority(asked);
        // 6.2.4.3.5. A gateway's position is not its talker's.
        user.send(writer.indicator(indicator())
                .location(proxy == null ? user.talkersPosition() : null)
                .end());
    }

    private void sendRelease() {
        int bits = overriding ? indicator() | FloorIndicator.DUAL_FLOOR : indicator();
        user.send(writer.begin(FloorMessageType.RELEASE, ssrc).indicator(bits).end());
    }

    private void sendPositionRequest() {
        user.send(writer.begin(FloorMessageType.QUEUE_POSITION_REQUEST, ssrc).end());
        t104.start();
    }

    private int indicator() {
        return FloorIndicator.of(normal ? CallKind.GROUP : user.kind(), user.type(), queueing);
    }

    public MachineStatus status(String with) {
        return talkers.showIn(MachineStatus.of("floor participant", user.kind(), with, state.title())
                .showing(t100, t101, t104, t132)
                .showing(c100, c101, c104)
                .storing("overriding without revoke", overriding ? true : null));
    }
}
