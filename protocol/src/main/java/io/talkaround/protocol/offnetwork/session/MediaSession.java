package io.talkaround.protocol.offnetwork.session;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.media.rtp.RtpStream;
import io.talkaround.protocol.media.sdp.Direction;
import io.talkaround.protocol.media.sdp.SessionDescription;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.offnetwork.floor.FloorCall;
import io.talkaround.protocol.offnetwork.floor.FloorParticipant;
import io.talkaround.protocol.offnetwork.floor.FloorStateName;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The speech and floor control of one call. Its call control machine opens it, and reuses it for the next call. */
public final class MediaSession extends Talkpath implements FloorCall {

    /** Where the packets of an open session go, and in what form. {@code received} is what the peers are to send. */
    private record Connection(
            MediaPorts ports,
            InetSocketAddress speechTo,
            InetSocketAddress floorTo,
            AmrFormat sent,
            AmrFormat received) {}

    final Voices voices;

    private final MediaPlane plane;
    private final FloorParticipant floor;

    private final Timer unusedFloor;
    private final HeldAnnouncement upgradeNews;
    private Runnable onSpeechBeforeFloor = () -> {};
    private Runnable onFloorSettled = () -> {};

    private CallType type = CallType.BASIC;
    private Protection protection = Protection.NONE;
    private FloorRules rules = FloorRules.NONE;
    private @Nullable Connection connection;
    private boolean settingUp;

    /** The peer's, in a private call. */
    private Direction direction = Direction.SENDRECV;

    private boolean floorStarted;

    private boolean passesFloor;
    private boolean inBroadcastGrant;

    MediaSession(MediaPlane plane, CallKind kind, String with, RtpStream stream) {
        super(plane.speech, Via.DIRECT, kind, with, stream);
        this.plane = plane;
        floor = new FloorParticipant(this, plane.profile, plane.ssrc, plane.timers, plane.tally, plane.floorWriter);
        voices = new Voices(this, plane, floor);
        unusedFloor =
                plane.timers.timer("unused floor", plane.profile.timing().of(TimerName.T233), this::onFloorUnused);
        upgradeNews = new HeldAnnouncement(plane.timers);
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
            ports = plane.portsAt(own.media());
            if (!ports.suit(this))
                throw new IOException("The call in " + with() + " uses the ports of a group with other keys.");
        } catch (IOException trouble) {
            tell(Event.FAULT, null, 0, String.valueOf(trouble.getMessage()));
            return false;
        }
        ports.attach(this);
        if (connection != null) connection.ports().detach(this);
        connection = new Connection(ports, peers.media().speech(), peers.media().floor(), peers.format(), own.format());
        rules = floorRules;
        direction = kind() == CallKind.PRIVATE ? peers.direction() : Direction.SENDRECV;
        if (floorStarted && !direction.receives()) onSettled();
        transmitter.onModesChanged(this);
        return true;
    }

    /** In a private or broadcast call any voice is this user's. */
    public void setOnlyOtherTalker(McpttId user) {
        voices.onlyOtherTalker = user;
    }

    public void startFloorAsOriginator() {
        floorStarted = true;
        floor.startAsOriginator();
        onSettled();
    }

    public void startFloorAsTerminator() {
        floorStarted = true;
        voices.onJoined();
        floor.startAsTerminator();
        if (connection != null) plane.keptSpeech.onJoined(connection.ports());
        transmitter.onJoined(this);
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

    @Override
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
        stream.forgetRequest();
        settingUp = false;
        floorStarted = false;
        transmitter.onChange(this);
    }

    private void onFloorUnused() {
        if (!wantsToTalk()) floor.releasePtt();
    }

    public void setType(CallType current) {
        type = current;
    }

    public FloorParticipant floor() {
        return floor;
    }

    public MachineStatus floorStatus() {
        return floor.status(with());
    }

    // ---- What arrives

    boolean isTalker(long ssrc) {
        return floor.isArbitrator(ssrc);
    }

    /** Anyone can announce a call. In a protected one, only a talker shows that it is real. */
    public boolean isAuthentic() {
        return voices.hadTalker() || !protection.isOn();
    }

    /** Before the call is ended by a message that has come in one bunch with its last words. */
    public void hearOut() {
        if (connection == null) return;
        MediaPorts ports = connection.ports();
        plane.link.deliverWaiting(ports.address());
        ports.playKept();
    }

    /** The same for a broadcast, whose originator's next words on those ports belong to the group call. */
    public void hearOutBroadcast(MediaAddress at, McpttId originator) {
        hearOut();
        plane.forgetBroadcaster(at, originator);
    }

    void onFloorMessage(FloorMessage message) {
        plane.overhearer.onMedia(this, message.sender(), voices.nameOf(message.sender()));
        if (!plane.tally.admits(floorStarted, Tally.Of.IGNORED_FLOOR_CONTROL)) return;
        if (message.type() == FloorMessageType.REQUEST && (queueSize() == 0 || !message.supportsQueueing()))
            transmitter.dropLastRepeats(this);
        voices.onFloorMessage(message);
        speech.monitor.onTypeIndicated(this, message.callType());
        inBroadcastGrant = message.isBroadcast()
                && (message.type() == FloorMessageType.GRANTED || message.type() == FloorMessageType.TAKEN);
        floor.onMessage(message);
        voices.nameTheTalker();
        inBroadcastGrant = false;
    }

    /** TS 24.380 7.2.3.3.4, 7.2.3.6.7, 7.2.3.8.6: the user is told of bit B, whatever the call was set up as. */
    @Override
    protected boolean isOfBroadcast(Event event) {
        return inBroadcastGrant;
    }

    void onSpeech(RtpPacket packet) {
        Connection open = requireNonNull(connection, "only open sessions have ports");
        AmrFormat format = open.received();
        if (packet.payloadType() != format.payloadType() || !speech.frames.unpack(packet, format.octetAligned())) {
            plane.tally.count(Tally.Of.MALFORMED_SPEECH);
            return;
        }
        plane.overhearer.onMedia(this, packet.ssrc(), voices.nameOf(packet.ssrc()));
        if (kind() == CallKind.PRIVATE) followModeRequest();
        if (!floorStarted) onSpeechBeforeFloor.run();
        if (!direction.sends() || !floorStarted || !voices.play(packet, format, open.ports()))
            plane.tally.count(Tally.Of.DISCARDED_SPEECH);
    }

    // ---- Talkpath

    @Override
    public CallType type() {
        return type;
    }

    @Override
    public boolean isProtected() {
        return protection.isOn();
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
    public int talkerPriority() {
        return voices.talkerPriority();
    }

    @Override
    protected boolean isSlow() {
        return plane.timers.link().isSlow();
    }

    @Override
    protected void requestFloor() {
        if (refusesSpeech()) return;
        if (access() == Access.OFFERED) onGranted();
        if (floorStarted) floor.pressPtt();
    }

    /** Ends a press, and says why, if the peer takes no speech (RFC 3264 6.1). */
    private boolean refusesSpeech() {
        if (direction.receives() || !floorStarted || !wantsToTalk()) return false;
        tell(Event.FLOOR_DENIED, null, FloorCause.DENY_RECEIVE_ONLY, "the call is on hold");
        transmitter.finishNow();
        return true;
    }

    @Override
    protected void releaseFloor() {
        if (access() != Access.NONE) floor.releasePtt();
    }

    @Override
    protected void onStall() {
        floor.onStall();
    }

    @Override
    protected void withdrawRequest() {
        floor.withdrawRequest();
    }

    @Override
    protected void abandonFloor() {
        floor.abandon();
    }

    @Override
    public boolean askQueuePosition() {
        if (floor.state() != FloorStateName.QUEUED) return false;
        floor.askQueuePosition();
        return true;
    }

    @Override
    public void cancelRequest() {
        floor.cancelQueuedRequest();
    }

    @Override
    protected @Nullable AmrFormat sentFormat() {
        return connection == null || !direction.receives() ? null : connection.sent();
    }

    @Override
    protected void sendSpeech(ByteBuffer packet) {
        ByteBuffer datagram = protection.protect(Protection.Stream.SPEECH, packet);
        if (datagram != null) plane.link.sendSpeech(requireNonNull(connection).speechTo(), datagram, type);
        floor.onSpeechSent();
    }

    @Override
    protected int headerOctets() {
        return protection.headerOctets(requireNonNull(connection).speechTo());
    }

    /** Beside floor control, where every radio of the call listens already. */
    @Override
    protected void sendReport(ByteBuffer datagram) {
        send(datagram);
    }

    // ---- FloorCall

    @Override
    public int queueSize() {
        return rules.queueSize();
    }

    @Override
    public int highestPriorityOf(McpttId user) {
        return Math.min(rules.priorityOf(user), plane.profile.priorityLevels());
    }

    @Override
    public void send(ByteBuffer floorMessage) {
        if (connection == null) return;
        ByteBuffer datagram = protection.protect(Protection.Stream.FLOOR_CONTROL, floorMessage);
        if (datagram != null) plane.link.sendFloorControl(connection.floorTo(), datagram, type);
    }

    @Override
    public boolean userHasSpeech() {
        return transmitter.path() != null;
    }

    @Override
    public void stopRendering() {
        speech.scanner.stop(this);
    }

    @Override
    public void onGranted() {
        voices.onOwnBurst();
        if (!direction.receives() || (passesFloor && !wantsToTalk())) return;
        tell(Event.FLOOR_GRANTED, null, 0, null);
        plane.overhearer.onTalking(this);
    }

    @Override
    public void onOffered(boolean repeat) {
        voices.onNoTalker();
        // A user who never let go of PTT is about to be told that the floor is theirs.
        if (!wantsToTalk()) tell(Event.FLOOR_OFFERED, null, repeat ? 1 : 0, null);
    }

    @Override
    public void onTaken(long talkerSsrc) {
        voices.onTaken(talkerSsrc);
    }

    @Override
    public void onIdle() {
        voices.onNoTalker();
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
        refusesSpeech();
        if (floor.state() != FloorStateName.PENDING_REQUEST) upgradeNews.release();
        transmitter.onChange(this);
        // A queued request can win the floor with PTT up (7.2.3.8.10). With no speech T206 would never end that turn.
        if (floor.state() != FloorStateName.HAS_PERMISSION || wantsToTalk()) unusedFloor.stop();
        else if (passesFloor) unusedFloor.startFor(0);
        else unusedFloor.startIfStopped();
        if (floor.state() != FloorStateName.PENDING_REQUEST) passesFloor = false;
        onFloorSettled.run();
    }
}
