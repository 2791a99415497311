package io.talkaround.protocol.session;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.floor.FloorCall;
import io.talkaround.protocol.floor.FloorParticipant;
import io.talkaround.protocol.floor.FloorStateName;
import io.talkaround.protocol.floormessage.FloorMessage;
import io.talkaround.protocol.floormessage.FloorMessageType;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.rtp.RtpPacket;
import io.talkaround.protocol.rtp.RtpStream;
import io.talkaround.protocol.sdp.SessionDescription;
import io.talkaround.protocol.srtp.Protection;
import io.talkaround.protocol.talk.Talkpath;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The speech and floor control of one call. Its call control machine opens it, and reuses it for the next call. */
public final class MediaSession implements Talkpath, FloorCall {
    private static final long NOBODY = -1;

    private final Ue ue;
    private final CallKind kind;
    private final String with;
    private final FloorParticipant floor;
    private final OtherVoices otherVoices = new OtherVoices();
    private final RtpStream stream;
    private final Timer unusedFloor;
    private final HeldAnnouncement upgradeNews;
    private Runnable onSpeechBeforeFloor = () -> {};
    private Runnable onFloorSettled = () -> {};

    private CallType type = CallType.BASIC;
    private Protection protection = Protection.NONE;
    private FloorRules rules = FloorRules.NONE;
    private @Nullable Connection connection;
    private boolean settingUp;
    private boolean floorStarted;
    private boolean hadTalker;
    private boolean passesFloor;
    private @Nullable McpttId onlyOtherTalker;
    private long toldTalker = NOBODY;

    public MediaSession(Ue ue, CallKind kind, String with) {
        this.ue = ue;
        this.kind = kind;
        this.with = with;
        Timing timing = ue.profile().timing();
        floor = new FloorParticipant(this, ue.profile(), ue.ssrc(), ue.timers(), ue.floorWriter);
        stream = new RtpStream(ue.ssrc(), ue.host().random());
        unusedFloor = ue.timers().timer("unused floor", timing.of(TimerName.T233), floor::releasePtt);
        upgradeNews = new HeldAnnouncement(ue.timers());
    }

    // ---- What call control asks

    public void whenSpeechComesBeforeTheFloorStarts(Runnable action) {
        onSpeechBeforeFloor = action;
    }

    public void whenFloorSettles(Runnable action) {
        onFloorSettled = action;
    }

    /** While the session is closed. */
    public void protectWith(Protection given) {
        protection = given;
    }

    public Protection protection() {
        return protection;
    }

    /** A call is on its way, so speech is worth keeping. */
    public void beginSetUp() {
        settingUp = true;
    }

    /**
     * Establishes the session, or moves it. If the ports cannot be had the user is told, nothing changes and the result
     * is false.
     *
     * @param own where this radio listens and what it expects; in a group the same as {@code peers}
     */
    public boolean open(SessionDescription own, SessionDescription peers, FloorRules floorRules) {
        MediaPorts ports;
        try {
            ports = ue.portsAt(own.media());
            if (!ports.suit(this))
                throw new IOException("The call in " + with + " uses the ports of a group with other keys.");
        } catch (IOException trouble) {
            tell(Event.FAULT, null, 0, String.valueOf(trouble.getMessage()));
            return false;
        }
        ports.attach(this);
        if (connection != null) connection.ports().detach(this);
        connection = new Connection(
                ports, peers.media().speech(), peers.media().floor(), peers.format(), own.format(), protection);
        rules = floorRules;
        return true;
    }

    /** In a private or broadcast call any voice is this user's. */
    public void setOnlyOtherTalker(McpttId user) {
        onlyOtherTalker = user;
    }

    public void startFloorAsOriginator() {
        floorStarted = true;
        floor.startAsOriginator();
        onSettled();
    }

    public void startFloorAsTerminator() {
        floorStarted = true;
        hadTalker = false;
        toldTalker = NOBODY;
        floor.startAsTerminator();
        ue.transmitter().onJoined(this);
        onSettled();
    }

    /**
     * Takes the floor for a user who has raised the call type, and has call control announce that. A talker who learns
     * of the new type first would queue the request (TS 24.380 7.2.1.2), so the announcement waits for the answer.
     */
    public void upgrade(Runnable announce) {
        upgradeNews.hold(announce);
        FloorStateName state = floor.state();
        if (state == FloorStateName.START_STOP
                || state == FloorStateName.SILENCE
                || state == FloorStateName.HAS_PERMISSION) {
            upgradeNews.release();
        }
        floor.upgrade();
    }

    /** The same for a user who raises the type on joining, and so cannot know yet whether the floor is idle. */
    public void startFloorAndUpgrade(Runnable announce) {
        startFloorAsTerminator();
        floor.pressPtt();
        upgradeNews.hold(announce);
    }

    /** The call is started with nothing to say, so a floor that the user has not asked for goes back at once. */
    public void passFloor() {
        passesFloor = true;
    }

    public void close() {
        floor.stop();
        unusedFloor.stop();
        upgradeNews.drop();
        passesFloor = false;
        if (connection != null) connection.ports().detach(this);
        connection = null;
        settingUp = false;
        floorStarted = false;
        ue.transmitter().onChange(this);
    }

    public void setType(CallType current) {
        type = current;
    }

    public void tell(Event event, @Nullable McpttId user, int number, @Nullable String text) {
        ue.tell(ue.notice(event, kind, type, with).details(user, number, text));
    }

    public FloorParticipant floor() {
        return floor;
    }

    public MachineStatus floorStatus() {
        return floor.status(with);
    }

    // ---- What arrives

    boolean isTalker(long ssrc) {
        return floor.isArbitrator(ssrc);
    }

    /** Anyone can announce a call. In a protected one, only a talker shows that it is real. */
    public boolean isAuthentic() {
        return hadTalker || !protection.isOn();
    }

    boolean awaitsFirstTalker() {
        return !hadTalker && floor.state() == FloorStateName.HAS_NO_PERMISSION;
    }

    void onFloorMessage(FloorMessage message) {
        if (!floorStarted) return;
        otherVoices.onFloorMessage(message);
        if (message.type() == FloorMessageType.RELEASE && message.sender() == toldTalker) {
            tell(Event.TALKER_RELEASED, message.user(), 0, null);
            toldTalker = NOBODY;
        }
        floor.onMessage(message);
    }

    void onSpeech(RtpPacket packet) {
        if (connection == null) return;
        if (!connection.unpack(packet, ue.receivedFrames)) {
            ue.tally().count(Tally.Of.MALFORMED_SPEECH);
            return;
        }
        if (!floorStarted) onSpeechBeforeFloor.run();
        if (floorStarted && shouldRender(packet.ssrc())) {
            onTaken(packet.ssrc());
            ue.scanner().offer(this, packet, ue.receivedFrames);
        } else {
            ue.tally().count(Tally.Of.DISCARDED_SPEECH);
        }
    }

    private boolean shouldRender(long ssrc) {
        long nowNs = ue.timers().nowNs();
        if (floor.onSpeech(ssrc)) {
            otherVoices.onTalkersSpeech(ssrc, nowNs);
            return true;
        }
        boolean talking = floor.state() == FloorStateName.HAS_PERMISSION;
        OtherVoices.Verdict verdict = otherVoices.onOtherSpeech(ssrc, talking, nowNs);
        if (verdict == OtherVoices.Verdict.TWO_TALKERS) tell(Event.TWO_TALKERS, nameOf(ssrc), talking ? 1 : 0, null);
        return verdict == OtherVoices.Verdict.PLAY;
    }

    private @Nullable McpttId nameOf(long ssrc) {
        McpttId named = ue.talkers.of(ssrc);
        return named == null ? onlyOtherTalker : named;
    }

    // ---- Talkpath

    @Override
    public CallKind kind() {
        return kind;
    }

    @Override
    public CallType type() {
        return type;
    }

    @Override
    public String with() {
        return with;
    }

    @Override
    public Access access() {
        if (!floorStarted) return settingUp ? Access.SETTING_UP : Access.NONE;
        return switch (floor.state()) {
            case HAS_PERMISSION -> Access.GRANTED;
            case PENDING_REQUEST -> Access.REQUESTED;
            case QUEUED -> floor.isOffered() ? Access.OFFERED : Access.QUEUED;
            case START_STOP, SILENCE, HAS_NO_PERMISSION, PENDING_GRANTED -> Access.NONE;
        };
    }

    @Override
    public void requestFloor() {
        if (access() == Access.OFFERED) onGranted();
        if (floorStarted) floor.pressPtt();
    }

    @Override
    public void releaseFloor() {
        floor.releasePtt();
    }

    @Override
    public void confirmFloor() {
        onGranted();
    }

    @Override
    public int mode() {
        int wanted = ue.profile().speech().mode();
        return connection == null ? wanted : connection.sent().modeNearest(wanted);
    }

    @Override
    public void startBurst() {
        unusedFloor.stop();
        ue.unsentFrames.clear();
        stream.startBurst(ue.timers().nowNs());
    }

    @Override
    public void sendFrame(byte[] frame, int length) {
        ue.unsentFrames.add(frame, length);
        if (connection == null || ue.unsentFrames.count() >= connection.sent().framesPerPacket()) finishBurst();
    }

    @Override
    public void finishBurst() {
        if (connection != null && ue.unsentFrames.count() > 0) {
            connection.sendSpeech(ue, stream, type);
            floor.onSpeechSent();
        }
        ue.unsentFrames.clear();
    }

    // ---- FloorCall

    @Override
    public int queueSize() {
        return rules.queueSize();
    }

    @Override
    public int highestPriorityOf(McpttId user) {
        return Math.min(rules.priorityOf(user), ue.profile().priorityLevels());
    }

    @Override
    public void send(ByteBuffer floorMessage) {
        if (connection != null) connection.sendFloorControl(ue, floorMessage, type);
    }

    @Override
    public void stopRendering() {
        ue.scanner().stop(this);
    }

    @Override
    public void onGranted() {
        toldTalker = NOBODY;
        if (!passesFloor || ue.transmitter().isFor(this)) tell(Event.FLOOR_GRANTED, null, 0, null);
    }

    @Override
    public void onOffered(boolean repeat) {
        toldTalker = NOBODY;
        // A user who never let go of PTT is about to be told that the floor is theirs.
        if (!ue.transmitter().isFor(this)) tell(Event.FLOOR_OFFERED, null, repeat ? 1 : 0, null);
    }

    @Override
    public void onTaken(long talkerSsrc) {
        hadTalker = true;
        if (talkerSsrc != toldTalker) tell(Event.FLOOR_TAKEN, nameOf(talkerSsrc), 0, null);
        toldTalker = talkerSsrc;
    }

    @Override
    public void onIdle() {
        toldTalker = NOBODY;
        tell(Event.FLOOR_IDLE, null, 0, null);
    }

    @Override
    public void onDenied(int cause) {
        tell(Event.FLOOR_DENIED, null, cause, null);
    }

    @Override
    public void onRevoked(int cause) {
        tell(Event.FLOOR_REVOKED, null, cause, null);
    }

    @Override
    public void onQueued(int position) {
        tell(Event.FLOOR_QUEUED, null, position, null);
    }

    @Override
    public void onTalkLimitNear() {
        tell(Event.TALK_LIMIT_WARNING, null, 0, null);
    }

    @Override
    public void onSettled() {
        if (floor.state() != FloorStateName.PENDING_REQUEST) upgradeNews.release();
        ue.transmitter().onChange(this);
        // A queued request can win the floor with PTT up (7.2.3.8.10). With no speech T206 would never end that turn.
        if (floor.state() != FloorStateName.HAS_PERMISSION || ue.transmitter().isFor(this)) unusedFloor.stop();
        else if (passesFloor) unusedFloor.startFor(0);
        else unusedFloor.startIfStopped();
        if (floor.state() != FloorStateName.PENDING_REQUEST) passesFloor = false;
        onFloorSettled.run();
    }
}
