package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.rtcp.RtcpPacket;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.security.srtp.Protection;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One pair of media ports: checks what arrives, restores the order between the two, and hands it to the right session.
 * A group call and a broadcast call of one group use the same ports; bit B of the Floor Indicator tells them apart.
 */
final class MediaPorts implements MediaReceiver {
    private static final long NOBODY = -1;
    private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

    private final MediaPlane plane;
    private final RtpPacket packet;
    private final MediaAddress address;
    private final List<MediaSession> sessions = new ArrayList<>();
    private MediaPlane.@Nullable Outsider outsider;
    /** What {@link #packet} shows. */
    private ByteBuffer inHand = NOTHING;

    BooleanSupplier shunsBroadcast = () -> false;
    private Protection outsideCalls = Protection.NONE;
    private final long endOfMediaNs;
    private long broadcaster = NOBODY;
    private long broadcasterHeardNs;

    /** Who has taken the floor of the call that is not the broadcast, and so is not broadcasting. */
    private long floorTaker = NOBODY;

    /** Who has released the floor of a broadcast, which the user may yet accept because its END was lost. */
    private long finishedBroadcaster = NOBODY;

    MediaPorts(MediaPlane plane, MediaAddress address) {
        this.plane = plane;
        packet = plane.speech.packet;
        this.address = address;
        endOfMediaNs = plane.profile.timing().of(TimerName.T203).toNanos();
    }

    MediaAddress address() {
        return address;
    }

    void keepOpen(Protection protection, MediaPlane.Outsider told) {
        outsideCalls = protection;
        outsider = told;
    }

    void forgetBroadcaster(McpttId user) {
        McpttId named = plane.talkers.of(broadcaster);
        if (named == null || named.equals(user)) broadcaster = NOBODY;
    }

    /** Anyone can announce a call on another group's ports, and that must not mix the two groups' keys. */
    boolean suit(MediaSession session) {
        boolean unused = sessions.isEmpty() && (outsider == null || session.kind() == CallKind.PRIVATE);
        return unused || protection().equals(session.protection());
    }

    private Protection protection() {
        return sessions.isEmpty() ? outsideCalls : sessions.get(0).protection();
    }

    void attach(MediaSession session) {
        sessions.add(session);
    }

    void detach(MediaSession session) {
        sessions.remove(session);
        plane.keptSpeech.forget(this);
        if (sessions.isEmpty() && outsider == null) plane.closePorts(address);
    }

    /** Speech of the known talker goes before the floor messages that wait, and anyone else's after them. */
    @Override
    public void onSpeech(ByteBuffer arrived) {
        takeOverEarlySpeech();
        ByteBuffer datagram = protection().open(Protection.Stream.SPEECH, arrived);
        if (datagram == null) return;
        if (!take(datagram)) {
            plane.tally.count(Tally.Of.MALFORMED_SPEECH);
            return;
        }
        plane.timers
                .link()
                .onSpeech(
                        packet.ssrc(),
                        packet.timestamp(),
                        datagram.remaining(),
                        address.address().isMulticastAddress());
        plane.twins.onSsrc(packet.ssrc());
        if (isFromKnownTalker()) {
            deliverSpeech();
        } else {
            plane.earlySpeech.add(datagram);
            if (plane.earlySpeech.isFull()) onDrained();
        }
    }

    @Override
    public void onFloorControl(ByteBuffer arrived) {
        takeOverEarlySpeech();
        ByteBuffer datagram = protection().open(Protection.Stream.FLOOR_CONTROL, arrived);
        if (datagram == null) return;
        int at = datagram.position();
        if (RtcpPacket.isReport(datagram, at)) {
            if (!sessions.isEmpty()) sessions.get(0).onReport(datagram);
            plane.overhearer.onReports(address, datagram);
            plane.gateway.onReports(address, datagram);
        }
        do {
            at = RtcpPacket.skipReports(datagram, at);
            if (at == datagram.limit() && at > datagram.position()) return;
            at = plane.floorMessage.wrap(datagram, at);
            if (at == FloorMessage.MALFORMED) {
                plane.tally.count(Tally.Of.MALFORMED_FLOOR_CONTROL);
                return;
            }
            if (plane.floorMessage.type() == FloorMessageType.OTHER) plane.tally.count(Tally.Of.IGNORED_FLOOR_CONTROL);
            else deliver(plane.floorMessage);
            while (plane.earlySpeech.size() > 0 && take(plane.earlySpeech.oldest()) && isFromKnownTalker()) {
                plane.earlySpeech.remove();
                deliverSpeech();
            }
        } while (at < datagram.limit());
    }

    @Override
    public void onDrained() {
        takeOverEarlySpeech();
        while (plane.earlySpeech.size() > 0) {
            if (take(plane.earlySpeech.remove())) deliverSpeech();
        }
    }

    /** All ports share one ring. What other ports have left in it goes to their call, not to this one. */
    private void takeOverEarlySpeech() {
        MediaPorts previous = plane.earlySpeechPorts;
        if (previous != null && previous != this) previous.onDrained();
        plane.earlySpeechPorts = this;
    }

    private void deliver(FloorMessage message) {
        plane.talkers.learn(message);
        plane.twins.onFloorMessage(message);
        followKept(message);
        long sender = message.sender();
        if (message.type() == FloorMessageType.REQUEST) plane.timers.link().onRepeatable(sender);
        boolean release = message.type() == FloorMessageType.RELEASE;
        // Table 8.2.7-1 makes the indicator optional in Floor Release.
        boolean broadcast = message.isBroadcast() || (release && sender == broadcaster);
        if (broadcast && release) finishedBroadcaster = sender;
        if (broadcast && !release) hearBroadcaster(sender);
        else if (sender == broadcaster) broadcaster = NOBODY;
        if (!broadcast && message.type() == FloorMessageType.TAKEN) floorTaker = sender;
        else if (sender == floorTaker && (release || message.type() == FloorMessageType.GRANTED)) floorTaker = NOBODY;
        MediaSession session = broadcast ? sessionOfBroadcaster() : session(false);
        if (session == null) plane.tally.count(Tally.Of.IGNORED_FLOOR_CONTROL);
        else session.onFloorMessage(message);
    }

    private void hearBroadcaster(long ssrc) {
        broadcaster = ssrc;
        broadcasterHeardNs = plane.timers.nowNs();
        if (floorTaker == ssrc) floorTaker = NOBODY;
        if (finishedBroadcaster == ssrc) finishedBroadcaster = NOBODY;
    }

    /** A broadcast is one talk burst. If its end was lost, the same voice after T203 is talking in the group call. */
    private void followBroadcaster() {
        if (packet.ssrc() != broadcaster) return;
        boolean over = plane.timers.nowNs() - broadcasterHeardNs >= endOfMediaNs;
        if (over && (session(false) != null || session(true) == null)) broadcaster = NOBODY;
        else hearBroadcaster(broadcaster);
    }

    private boolean isFromKnownTalker() {
        MediaSession session = sessionOfSpeech();
        return session != null && session.isTalker(packet.ssrc());
    }

    private void deliverSpeech() {
        followBroadcaster();
        MediaSession session = sessionOfSpeech();
        if (session != null) {
            session.onSpeech(packet);
            // Its Floor Granted may have been lost, and a run of losses may yet make the floor idle.
            if (session.kind() == CallKind.BROADCAST && session.isTalker(packet.ssrc())) hearBroadcaster(packet.ssrc());
            return;
        }
        plane.tally.count(Tally.Of.DISCARDED_SPEECH);
        boolean ofBroadcast = packet.ssrc() == broadcaster;
        if (outsider != null && !(ofBroadcast && shunsBroadcast.getAsBoolean()) && outsider.onSpeech(ofBroadcast))
            keep();
    }

    private boolean take(ByteBuffer datagram) {
        inHand = datagram;
        return packet.wrap(datagram);
    }

    ByteBuffer inHand() {
        return inHand;
    }

    /** Keeps the packet that is being delivered. */
    void keep() {
        plane.keptSpeech.add(this, packet.ssrc(), inHand);
    }

    boolean keepsSpeechForACall() {
        return sessions.isEmpty() && !shunsBroadcast.getAsBoolean() && plane.keptSpeech.waitsAt(this);
    }

    /** No more of the kept voice is coming. It is played if a call has been found for it, unless the user talks. */
    void playKept() {
        if (sessions.isEmpty()) return;
        ByteBuffer last = plane.keptSpeech.newest(this);
        MediaSession session = last != null && take(last) ? sessionOfSpeech() : null;
        if (session != null && !session.wantsToTalk()) {
            long voice = packet.ssrc();
            boolean released = plane.keptSpeech.isReleased();
            session.onSpeech(packet);
            if (released) session.floor().onTalkerGone(voice);
        }
        plane.keptSpeech.forget(this);
    }

    /** Kept speech goes before its Floor Release. */
    private void followKept(FloorMessage message) {
        FloorMessageType type = message.type();
        if (type == FloorMessageType.RELEASE && plane.keptSpeech.isOf(this, message.sender())) {
            playKept();
            plane.keptSpeech.onReleased();
        } else if (type == FloorMessageType.TAKEN || type == FloorMessageType.GRANTED) {
            plane.keptSpeech.onFloorTaken(this, message.grantee());
        }
    }

    private @Nullable MediaSession sessionOfSpeech() {
        long ssrc = packet.ssrc();
        MediaSession broadcast = session(true);
        if (ssrc == broadcaster) return sessionOfBroadcaster();
        MediaSession other = session(false);
        if (other != null && (ssrc == floorTaker || ssrc == finishedBroadcaster)) return other;
        // Where the broadcaster's Floor Granted was lost, the first unknown voice is taken to be the broadcaster's.
        boolean forBroadcast =
                broadcast != null && (broadcast.isTalker(ssrc) || broadcast.voices.awaitsFirstTalker(ssrc, other));
        return forBroadcast ? broadcast : other;
    }

    /** A broadcast whose announcement was lost, or that has none, is heard in the group call (TS 24.380 7.2.3.3.4). */
    private @Nullable MediaSession sessionOfBroadcaster() {
        MediaSession own = session(true);
        return own != null || shunsBroadcast.getAsBoolean() ? own : session(false);
    }

    private @Nullable MediaSession session(boolean broadcast) {
        for (int i = 0; i < sessions.size(); i++) {
            if ((sessions.get(i).kind() == CallKind.BROADCAST) == broadcast) return sessions.get(i);
        }
        return null;
    }
}
