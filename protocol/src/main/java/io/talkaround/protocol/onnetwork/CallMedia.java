package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.floormessage.FloorMessage;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.networkfloor.FloorUser;
import io.talkaround.protocol.networkfloor.Participant;
import io.talkaround.protocol.rtp.RtpPacket;
import io.talkaround.protocol.rtp.RtpStream;
import io.talkaround.protocol.sdp.FloorParameters;
import io.talkaround.protocol.sdp.NetworkSdp;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.srtp.Protection;
import io.talkaround.protocol.talk.Talkpath;
import io.talkaround.protocol.time.Timer;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The speech and floor control of one on-network call. */
final class CallMedia implements Talkpath, FloorUser, MediaReceiver {
    /** What call control hears from the media plane. */
    interface Owner {
        void onNoMedia();

        /** The user neither has nor wants the floor. */
        void onListening();
    }

    final Participant floor;
    final Negotiation negotiation;

    private final Uplink uplink;
    private final Ue ue;
    private final Party party;
    private final Owner owner;
    private final MediaChannel channel;
    private final RtpStream stream;
    private final long ownSsrc;
    private final Timer keepAlive;

    private Protection direct = Protection.NONE;
    private Protection protection = Protection.NONE;
    private @Nullable NetworkSdp peer;
    private boolean closed;

    CallMedia(Uplink uplink, Party party, Protection initial, Owner owner) throws IOException {
        this.uplink = uplink;
        this.party = party;
        this.owner = owner;
        ue = uplink.ue;
        ownSsrc = Integer.toUnsignedLong(ue.host().random().nextInt());
        stream = new RtpStream(ownSsrc, ue.host().random());
        floor = new Participant(this, ue.id(), ue.timers(), uplink.floorWriter);
        keepAlive = ue.timers().timer("media keep-alive", uplink.network.keepAlive(), this::keepAlive);
        channel = uplink.channels.open(uplink.signalling.localAddress(), this);
        negotiation = new Negotiation(uplink, channel.local(), initial.isOn());
        protectWith(initial);
    }

    /** Speech has the protection that it would have off-network, and floor control the server's. */
    void protectWith(Protection given) {
        if (closed) ue.security().release(given);
        direct = given;
        protection = ue.security().withServer(given);
    }

    Content offer(boolean withFloor) {
        return Content.NONE.with(negotiation.offer(withFloor));
    }

    /** Null if it cannot be used. */
    @Nullable
    NetworkSdp takeAnswer(Content message) {
        NetworkSdp answer =
                Negotiation.read(uplink, message).filter(this::suits).orElse(null);
        if (answer == null) return null;
        negotiation.onAnswer(answer);
        connect(answer);
        return answer;
    }

    /** A protected call stays so whatever the SDP says. A clear one cannot become protected. */
    boolean suits(NetworkSdp sdp) {
        return protection.isOn() || !sdp.srtp();
    }

    /** Starts the media plane, or moves it. The caller settles afterwards. */
    void connect(NetworkSdp sdp) {
        peer = sdp;
        channel.connect(sdp.speech(), sdp.floor());
        FloorParameters parameters = sdp.parameters();
        if (parameters.speechSsrc() != FloorParameters.NO_SSRC) useSsrc(parameters.speechSsrc());
        floor.negotiate(
                sdp.floor() != null,
                parameters.floorSsrc() == FloorParameters.NO_SSRC ? ownSsrc : parameters.floorSsrc(),
                negotiation.queueing(sdp),
                Math.min(ue.profile().user().priority(), parameters.priority()));
        floor.start();
        if (uplink.signalling.isBehindNat()) keepAlive();
        else keepAlive.startIfStopped();
    }

    boolean hasFloorControl() {
        return peer == null || peer.floor() != null;
    }

    void keepAlive() {
        channel.keepAlive();
        keepAlive.start();
    }

    void close() {
        closed = true;
        floor.stop();
        keepAlive.stop();
        channel.close();
        ue.security().release(direct);
        ue.scanner().stop(this);
        ue.transmitter().onChange(this);
    }

    // ---- What arrives

    @Override
    public void onSpeech(ByteBuffer arrived) {
        RtpPacket packet = uplink.packet;
        if (peer == null || closed || !arrived.hasRemaining()) return; // an empty datagram is a keep-alive
        ByteBuffer datagram = protection.open(Protection.Stream.SPEECH, arrived);
        if (datagram == null) return;
        if (!packet.wrap(datagram)
                || !negotiation.accepts(packet.payloadType())
                || !uplink.receivedFrames.unpack(packet, peer.format().octetAligned())) {
            ue.tally().count(Tally.Of.MALFORMED_SPEECH);
        } else if (packet.ssrc() != stream.ssrc() && floor.onSpeech(packet.ssrc())) {
            ue.scanner().offer(this, packet, uplink.receivedFrames);
        } else {
            ue.tally().count(Tally.Of.DISCARDED_SPEECH);
        }
    }

    @Override
    public void onFloorControl(ByteBuffer arrived) {
        ByteBuffer datagram = arrived.hasRemaining() ? protection.open(Protection.Stream.FLOOR_CONTROL, arrived) : null;
        if (datagram == null) return;
        for (int at = datagram.position(); at < datagram.limit(); ) {
            at = uplink.floorMessage.wrap(datagram, at);
            if (at == FloorMessage.MALFORMED) {
                ue.tally().count(Tally.Of.MALFORMED_FLOOR_CONTROL);
                return;
            }
            floor.onMessage(uplink.floorMessage);
            onSettled();
        }
    }

    @Override
    public void onDrained() {}

    // ---- Talkpath

    @Override
    public CallKind kind() {
        return party.kind();
    }

    @Override
    public CallType type() {
        return party.urgency().type();
    }

    @Override
    public String with() {
        return party.name();
    }

    @Override
    public boolean mixesTalkers() {
        return true;
    }

    @Override
    public Access access() {
        if (closed) return Access.NONE;
        if (peer == null) return Access.SETTING_UP;
        return floor.access();
    }

    @Override
    public void requestFloor() {
        floor.pressPtt();
        onSettled();
    }

    @Override
    public void releaseFloor() {
        floor.releasePtt();
        onSettled();
    }

    @Override
    public void confirmFloor() {
        tell(Event.FLOOR_GRANTED, null, 0, null);
    }

    @Override
    public int mode() {
        int wanted = ue.profile().speech().mode();
        return peer == null ? wanted : peer.format().modeNearest(wanted);
    }

    @Override
    public void startBurst() {
        uplink.unsentFrames.clear();
        stream.startBurst(ue.timers().nowNs());
    }

    @Override
    public void sendFrame(byte[] frame, int length) {
        uplink.unsentFrames.add(frame, length);
        if (peer == null || uplink.unsentFrames.count() >= peer.format().framesPerPacket()) finishBurst();
    }

    @Override
    public void finishBurst() {
        if (peer != null && uplink.unsentFrames.count() > 0) {
            ByteBuffer packet = stream.write(uplink.unsentFrames, peer.format(), uplink.packetOut);
            ByteBuffer datagram = protection.protect(Protection.Stream.SPEECH, packet);
            if (datagram != null) channel.sendSpeech(datagram, type());
        }
        uplink.unsentFrames.clear();
    }

    // ---- FloorUser

    @Override
    public void send(ByteBuffer floorMessage) {
        ByteBuffer datagram =
                hasFloorControl() ? protection.protect(Protection.Stream.FLOOR_CONTROL, floorMessage) : null;
        if (datagram != null) channel.sendFloorControl(datagram, type());
    }

    @Override
    public void tell(Event event, @Nullable McpttId user, int number, @Nullable String text) {
        if (event == Event.FLOOR_TAKEN && user != null) protection.expect(user);
        ue.tell(ue.notice(event, kind(), type(), with()).details(user, number, text));
    }

    @Override
    public boolean wantsToTalk() {
        return ue.transmitter().isFor(this);
    }

    @Override
    public void useSsrc(long ssrc) {
        stream.useSsrc(ssrc);
    }

    @Override
    public void stopRendering(long ssrc) {
        ue.scanner().stop(this, ssrc);
    }

    @Override
    public void onNoMedia() {
        if (hasFloorControl()) owner.onNoMedia();
    }

    @Override
    public void onUnanswered() {
        uplink.signalling.check();
    }

    /** The floor is never kept, or asked for, on behalf of a user who has let go. */
    @Override
    public void onSettled() {
        ue.transmitter().onChange(this);
        if (closed || wantsToTalk()) return;
        boolean queued = floor.access() == Access.QUEUED || floor.access() == Access.OFFERED;
        if (!queued || !uplink.network.keepQueuePlace()) floor.releasePtt();
        if (floor.isListening()) owner.onListening();
    }
}
