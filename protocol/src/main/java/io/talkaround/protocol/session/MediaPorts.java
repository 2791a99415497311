package io.talkaround.protocol.session;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.floormessage.FloorMessage;
import io.talkaround.protocol.floormessage.FloorMessageType;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.srtp.Protection;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One pair of media ports: checks what arrives, restores the order between the two, and hands it to the right session.
 * A group call and a broadcast call of one group use the same ports; bit B of the Floor Indicator tells them apart.
 */
final class MediaPorts implements MediaReceiver {
    private static final long NOBODY = -1;

    private final Ue ue;
    private final MediaAddress address;
    private final List<MediaSession> sessions = new ArrayList<>();
    private @Nullable Runnable onSpeechOutsideACall;
    private Protection outsideCalls = Protection.NONE;
    private final long endOfMediaNs;
    private long broadcaster = NOBODY;
    private long broadcasterHeardNs;

    /** Who has taken the floor of the call that is not the broadcast, and so is not broadcasting. */
    private long floorTaker = NOBODY;

    MediaPorts(Ue ue, MediaAddress address) {
        this.ue = ue;
        this.address = address;
        endOfMediaNs = ue.profile().timing().of(TimerName.T203).toNanos();
    }

    void keepOpen(Protection protection, Runnable speechOutsideACall) {
        outsideCalls = protection;
        onSpeechOutsideACall = speechOutsideACall;
    }

    void forgetBroadcaster(McpttId user) {
        McpttId named = ue.talkers.of(broadcaster);
        if (named == null || named.equals(user)) broadcaster = NOBODY;
    }

    /** Anyone can announce a call on another group's ports, and that must not mix the two groups' keys. */
    boolean suit(MediaSession session) {
        boolean unused = sessions.isEmpty() && (onSpeechOutsideACall == null || session.kind() == CallKind.PRIVATE);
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
        if (sessions.isEmpty() && onSpeechOutsideACall == null) ue.closePorts(address);
    }

    /** Speech of the known talker goes before the floor messages that wait, and anyone else's after them. */
    @Override
    public void onSpeech(ByteBuffer arrived) {
        takeOverEarlySpeech();
        ByteBuffer datagram = protection().open(Protection.Stream.SPEECH, arrived);
        if (datagram == null) return;
        if (!ue.packet.wrap(datagram)) {
            ue.tally().count(Tally.Of.MALFORMED_SPEECH);
        } else if (isFromKnownTalker()) {
            deliverSpeech();
        } else {
            ue.earlySpeech.add(datagram);
            if (ue.earlySpeech.isFull()) onDrained();
        }
    }

    @Override
    public void onFloorControl(ByteBuffer arrived) {
        takeOverEarlySpeech();
        ByteBuffer datagram = protection().open(Protection.Stream.FLOOR_CONTROL, arrived);
        if (datagram == null) return;
        int at = datagram.position();
        do {
            at = ue.floorMessage.wrap(datagram, at);
            if (at == FloorMessage.MALFORMED) {
                ue.tally().count(Tally.Of.MALFORMED_FLOOR_CONTROL);
                return;
            }
            if (ue.floorMessage.type() != FloorMessageType.OTHER) deliver(ue.floorMessage);
            while (ue.earlySpeech.size() > 0 && ue.packet.wrap(ue.earlySpeech.oldest()) && isFromKnownTalker()) {
                ue.earlySpeech.remove();
                deliverSpeech();
            }
        } while (at < datagram.limit());
    }

    @Override
    public void onDrained() {
        takeOverEarlySpeech();
        while (ue.earlySpeech.size() > 0) {
            if (ue.packet.wrap(ue.earlySpeech.remove())) deliverSpeech();
        }
    }

    /** All ports share one ring. What other ports have left in it goes to their call, not to this one. */
    private void takeOverEarlySpeech() {
        MediaPorts previous = ue.earlySpeechPorts;
        if (previous != null && previous != this) previous.onDrained();
        ue.earlySpeechPorts = this;
    }

    private void deliver(FloorMessage message) {
        ue.talkers.learn(message);
        long sender = message.sender();
        boolean release = message.type() == FloorMessageType.RELEASE;
        // Table 8.2.7-1 makes the indicator optional in Floor Release.
        boolean broadcast = message.isBroadcast() || (release && sender == broadcaster);
        if (broadcast && !release) hearBroadcaster(sender);
        else if (sender == broadcaster) broadcaster = NOBODY;
        if (!broadcast && message.type() == FloorMessageType.TAKEN) floorTaker = sender;
        else if (sender == floorTaker && (release || message.type() == FloorMessageType.GRANTED)) floorTaker = NOBODY;
        MediaSession session = session(broadcast);
        if (session != null) session.onFloorMessage(message);
    }

    private void hearBroadcaster(long ssrc) {
        broadcaster = ssrc;
        broadcasterHeardNs = ue.timers().nowNs();
        if (floorTaker == ssrc) floorTaker = NOBODY;
    }

    /** A broadcast is one talk burst. If its end was lost, the same voice after T203 is talking in the group call. */
    private void followBroadcaster() {
        if (ue.packet.ssrc() != broadcaster) return;
        boolean over = ue.timers().nowNs() - broadcasterHeardNs >= endOfMediaNs;
        if (over && (session(false) != null || session(true) == null)) broadcaster = NOBODY;
        else hearBroadcaster(broadcaster);
    }

    private boolean isFromKnownTalker() {
        MediaSession session = sessionOfSpeech();
        return session != null && session.isTalker(ue.packet.ssrc());
    }

    private void deliverSpeech() {
        followBroadcaster();
        MediaSession session = sessionOfSpeech();
        if (session != null) {
            session.onSpeech(ue.packet);
            return;
        }
        ue.tally().count(Tally.Of.DISCARDED_SPEECH);
        if (onSpeechOutsideACall != null && ue.packet.ssrc() != broadcaster) onSpeechOutsideACall.run();
    }

    private @Nullable MediaSession sessionOfSpeech() {
        long ssrc = ue.packet.ssrc();
        MediaSession broadcast = session(true);
        if (ssrc == broadcaster) return broadcast;
        MediaSession other = session(false);
        if (other != null && ssrc == floorTaker) return other;
        // Where the broadcaster's Floor Granted was lost, the first unknown voice is taken to be the broadcaster's.
        boolean forBroadcast = broadcast != null
                && (broadcast.isTalker(ssrc)
                        || (broadcast.awaitsFirstTalker() && (other == null || !other.isTalker(ssrc))));
        return forBroadcast ? broadcast : other;
    }

    private @Nullable MediaSession session(boolean broadcast) {
        for (int i = 0; i < sessions.size(); i++) {
            if ((sessions.get(i).kind() == CallKind.BROADCAST) == broadcast) return sessions.get(i);
        }
        return null;
    }
}
