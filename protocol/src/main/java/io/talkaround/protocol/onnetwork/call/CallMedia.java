package io.talkaround.protocol.onnetwork.call;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.ServerMessage;
import io.talkaround.protocol.media.rtcp.RtcpPacket;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.media.sdp.FloorParameters;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.onnetwork.floor.FloorCall;
import io.talkaround.protocol.onnetwork.floor.FloorParticipant;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.security.srtp.Security;
import io.talkaround.protocol.time.Timer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The speech and floor control of one on-network call. */
final class CallMedia extends Talkpath implements FloorCall, MediaReceiver {
    /** What call control hears from the media plane. */
    interface Owner {
        void onNoMedia();

        void onTypeIndicated(CallType type);

        /** The user neither has nor wants the floor. */
        void onListening();
    }

    final FloorParticipant floor;
    final Negotiation negotiation;

    private final Uplink uplink;
    private final Security security;
    private final ServerMessage floorMessage;
    private final Party party;
    private final Owner owner;
    private final MediaChannel channel;

    private final long ownSsrc;
    private final Timer keepAlive;

    private Protection direct = Protection.NONE;
    private Protection protection = Protection.NONE;
    private @Nullable NetworkSdp peer;
    private @Nullable AmrFormat sent;

    /** Where the server's packets come from. They may go on coming while its SDP has no address. */
    private @Nullable InetSocketAddress speechAt, floorAt;

    private boolean reports;
    private boolean closed;

    CallMedia(Sessions shared, Party party, Protection initial, Owner owner) throws IOException {
        super(shared.speech, Via.NETWORK, party.kind(), party.name(), shared.newStream());
        uplink = shared.uplink;
        security = shared.security;
        floorMessage = shared.floorMessage;
        this.party = party;
        this.owner = owner;
        ownSsrc = stream.ssrc();
        floor = new FloorParticipant(this, uplink.policy.id(), uplink.timers, uplink.tally, shared.floorWriter);
        keepAlive = uplink.timers.timer("media keep-alive", uplink.network.keepAlive(), this::keepAlive);
        channel = shared.channels.open(uplink.signalling.localAddress(), this);
        negotiation = new Negotiation(uplink, channel.local(), initial.isOn(), shared.speech);
        protectWith(initial);
    }

    /** Speech has the protection that it would have off-network, and floor control the server's. */
    void protectWith(Protection given) {
        if (closed) security.release(given);
        direct = given;
        protection = security.withServer(given);
    }

    Content offer(boolean withFloor) {
        return Content.NONE.with(negotiation.offer(withFloor));
    }

    /** Null if it cannot be used. */
    @Nullable
    NetworkSdp takeAnswer(Content message) {
        NetworkSdp answer = negotiation.read(message).filter(this::suits).orElse(null);
        if (answer == null) return null;
        negotiation.onDescription(message, false);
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
        sent = negotiation.sentTo(sdp);
        if (NetworkSdp.isReachable(sdp.speech())) speechAt = sdp.speech();
        if (sdp.floor() == null || NetworkSdp.isReachable(sdp.floor())) floorAt = sdp.floor();
        InetSocketAddress reportsAt = negotiation.reportsTo(sdp);
        reports = reportsAt != null;
        if (speechAt != null) channel.connect(speechAt, floorAt);
        channel.connectReports(reportsAt);
        floor.setOnHold(!sdp.terms().speech().receives());
        if (!sdp.terms().speech().sends()) speech.scanner.stop(this);
        FloorParameters parameters = sdp.parameters();
        if (parameters.speechSsrc() != FloorParameters.NO_SSRC) useSsrc(parameters.speechSsrc());
        floor.negotiate(
                sdp.floor() != null,
                parameters.floorSsrc() == FloorParameters.NO_SSRC ? ownSsrc : parameters.floorSsrc(),
                negotiation.queueing(sdp),
                Math.min(uplink.policy.profile().user().priority(), parameters.priority()));
        floor.start();
        transmitter.onModesChanged(this);
        if (uplink.signalling.isBehindNat()) keepAlive();
        else keepAlive.startIfStopped();
    }

    boolean isConnected() {
        return peer != null;
    }

    boolean hasFloorControl() {
        return peer == null || peer.floor() != null;
    }

    private boolean reachesFloor() {
        return peer != null && speechAt != null && NetworkSdp.isReachable(peer.floor());
    }

    void keepAlive() {
        if (peer != null && NetworkSdp.isReachable(peer.speech()) && (peer.floor() == null || reachesFloor()))
            channel.keepAlive();
        keepAlive.start();
    }

    void close() {
        closed = true;
        floor.stop();
        keepAlive.stop();
        channel.close();
        security.release(direct);
        speech.scanner.stop(this);
        transmitter.onChange(this);
    }

    // ---- What arrives

    @Override
    public void onSpeech(ByteBuffer arrived) {
        RtpPacket packet = speech.packet;
        if (!arrived.hasRemaining()) return; // a keep-alive
        if (peer == null || closed) {
            uplink.tally.count(Tally.Of.DISCARDED_SPEECH);
            return;
        }
        ByteBuffer datagram = protection.open(Protection.Stream.SPEECH, arrived);
        if (datagram == null) return;
        AmrFormat format = packet.wrap(datagram) ? negotiation.formatOf(packet.payloadType()) : null;
        if (format == null || !speech.frames.unpack(packet, format.octetAligned())) {
            uplink.tally.count(Tally.Of.MALFORMED_SPEECH);
            return;
        }
        followModeRequest();
        if (peer.terms().speech().sends() && packet.ssrc() != stream.ssrc() && floor.onSpeech(packet.ssrc())) {
            speech.onSpeech(this, packet, speech.frames);
        } else {
            uplink.tally.count(Tally.Of.DISCARDED_SPEECH);
        }
    }

    @Override
    public void onFloorControl(ByteBuffer arrived) {
        ByteBuffer datagram = arrived.hasRemaining() ? protection.open(Protection.Stream.FLOOR_CONTROL, arrived) : null;
        if (datagram == null) return;
        int at = datagram.position();
        if (RtcpPacket.isReport(datagram, at)) onReport(datagram);
        for (at = RtcpPacket.skipReports(datagram, at);
                at < datagram.limit();
                at = RtcpPacket.skipReports(datagram, at)) {
            at = floorMessage.wrap(datagram, at);
            if (at == FloorMessage.MALFORMED) {
                uplink.tally.count(Tally.Of.MALFORMED_FLOOR_CONTROL);
                return;
            }
            floor.onMessage(floorMessage);
            onSettled();
        }
    }

    @Override
    public void onDrained() {}

    // ---- Talkpath

    @Override
    public CallType type() {
        return party.urgency().type();
    }

    /** TS 24.380 6.2.4.4.2, .6.4, .6.5 and .9.4. */
    @Override
    protected boolean isOfBroadcast(Event event) {
        return floor.isMarkedBroadcast()
                && (event == Event.FLOOR_GRANTED
                        || event == Event.FLOOR_OFFERED
                        || event == Event.FLOOR_TAKEN
                        || event == Event.FLOOR_IDLE);
    }

    @Override
    protected @Nullable McpttId talkerOf(long ssrc) {
        return floor.talkerOf(ssrc);
    }

    @Override
    protected boolean mixesTalkers() {
        return true;
    }

    @Override
    public boolean isProtected() {
        return protection.isOn();
    }

    @Override
    public Access access() {
        if (closed) return Access.NONE;
        if (peer == null) return Access.SETTING_UP;
        return floor.access();
    }

    @Override
    protected void requestFloor() {
        floor.pressPtt();
        onSettled();
    }

    @Override
    protected void releaseFloor() {
        if (floor.access() != Access.NONE) floor.releasePtt();
        onSettled();
    }

    @Override
    protected void onPttUp() {
        onSettled();
    }

    @Override
    public boolean askQueuePosition() {
        if (access() != Access.QUEUED) return false;
        floor.askQueuePosition();
        return true;
    }

    @Override
    public void cancelRequest() {
        releaseFloor();
    }

    @Override
    protected @Nullable AmrFormat sentFormat() {
        return sent;
    }

    @Override
    protected void sendSpeech(ByteBuffer packet) {
        ByteBuffer datagram = protection.protect(Protection.Stream.SPEECH, packet);
        if (datagram != null) channel.sendSpeech(datagram, type());
    }

    @Override
    protected int headerOctets() {
        return protection.headerOctets(requireNonNull(peer).speech());
    }

    @Override
    protected void sendReport(ByteBuffer datagram) {
        ByteBuffer sealed = reports && !closed ? protection.protect(Protection.Stream.FLOOR_CONTROL, datagram) : null;
        if (sealed != null) channel.sendReport(sealed, type());
    }

    // ---- FloorCall

    @Override
    public void send(ByteBuffer message) {
        ByteBuffer datagram = reachesFloor() ? protection.protect(Protection.Stream.FLOOR_CONTROL, message) : null;
        if (datagram != null) channel.sendFloorControl(datagram, type());
    }

    @Override
    public void tell(Event event, @Nullable McpttId user, int number, @Nullable String text) {
        if (event == Event.FLOOR_TAKEN && user != null) protection.expect(user);
        super.tell(event, user, number, text);
    }

    @Override
    public @Nullable Position talkersPosition() {
        // What is hidden in XML must not go in clear here.
        return protection.isOn() || !uplink.signalling.hidesXml() ? uplink.talkersPosition() : null;
    }

    @Override
    public void useSsrc(long ssrc) {
        stream.useSsrc(ssrc);
    }

    @Override
    public void stopRendering(long ssrc) {
        speech.scanner.stop(this, ssrc);
    }

    @Override
    public void onNoMedia() {
        if (hasFloorControl() && peer != null && peer.terms().speech().sends()) owner.onNoMedia();
    }

    @Override
    public void onTypeIndicated(CallType type) {
        owner.onTypeIndicated(type);
    }

    @Override
    public void onUnanswered() {
        uplink.signalling.check();
    }

    /** The floor is never kept, or asked for, on behalf of a user who has let go. */
    @Override
    public void onSettled() {
        transmitter.onChange(this);
        if (closed || wantsToTalk()) return;
        boolean queued = floor.access() == Access.QUEUED || floor.access() == Access.OFFERED;
        if (queued ? !uplink.network.keepQueuePlace() : floor.access() != Access.NONE) floor.releasePtt();
        if (floor.isListening()) owner.onListening();
    }
}
