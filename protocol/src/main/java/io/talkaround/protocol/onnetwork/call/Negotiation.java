package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.sdp.FloorParameters;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.media.speech.SpeechPath;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The offers and answers of one call (RFC 3264, TS 24.379 6.2.1 and 6.2.2, TS 24.380 14). */
final class Negotiation {
    private final Uplink uplink;
    private final SpeechPath speech;
    private final MediaAddress local;
    private final long sessionId;

    /** What the server is to put in its floor control messages; it must not be ours, since both use one key. */
    private final long serverSsrc;

    private long version;
    private @Nullable Octets described;
    private @Nullable Octets heard;
    private String transport;
    private List<String> streams = NetworkSdp.USUAL_STREAMS;
    private AmrFormat ownFormat;

    /** Packets of it may still be on their way (RFC 3264 8.3.2). */
    private @Nullable AmrFormat formerFormat;

    private @Nullable NetworkSdp remote;

    /** The {@code max-red} that this radio has last declared. It takes part in RTCP only to repeat. */
    private int repeatMs;

    Negotiation(Uplink uplink, MediaAddress local, boolean srtp, SpeechPath speech) {
        this.uplink = uplink;
        this.speech = speech;
        this.local = local;
        transport = srtp ? NetworkSdp.PROTECTED : NetworkSdp.CLEAR;
        sessionId = uplink.host.random().nextInt(Integer.MAX_VALUE);
        serverSsrc = Integer.toUnsignedLong(uplink.host.random().nextInt());
        ownFormat = AmrFormat.of(uplink.policy.profile().speech());
    }

    /** Empty, and counted, unless the message has an SDP that this radio can work with. */
    static Optional<NetworkSdp> read(Uplink uplink, Content message, @Nullable AmrFormat known) {
        Class<?> family = uplink.signalling.localAddress().getClass();
        Optional<NetworkSdp> sdp = message.body(Part.SDP)
                .flatMap(body -> NetworkSdp.parse(body, known))
                .filter(found -> isOf(family, found.speech()) && isOf(family, found.floor()));
        if (sdp.isEmpty()) uplink.tally.count(Tally.Of.UNUSABLE_SDP);
        return sdp;
    }

    private static boolean isOf(Class<?> family, @Nullable InetSocketAddress at) {
        return at == null || !NetworkSdp.isReachable(at) || family.isInstance(at.getAddress());
    }

    /** Notes the server's SDP. Only one that is as before is a mere refresh, and gets the version as before. */
    void onDescription(Content message, boolean isOffer) {
        Octets sdp = message.body(Part.SDP).orElse(null);
        if (isOffer && !Objects.equals(sdp, heard)) renew();
        heard = sdp;
    }

    /** An answer or a later offer. A call that would begin with no speech is of no use. */
    Optional<NetworkSdp> read(Content message) {
        return read(uplink, message, ownFormat).filter(sdp -> sdp.hasSpeech() || remote != null);
    }

    Part offer(boolean implicitRequest) {
        NetworkSdp peer = remote;
        // TS 36.579-1 5.5.3.1.1 has max-red=0 in an offer, so repeats are offered only once the link has shown the
        // need.
        if (speech.wantsRepeats(Via.NETWORK)) repeatMs = AmrFormat.LONGEST_REPEAT_MS;
        // mc_granted belongs to the initial offer alone.
        FloorParameters floor = new FloorParameters(
                uplink.network.queueing(),
                uplink.policy.profile().user().priority(),
                implicitRequest && peer == null,
                implicitRequest,
                FloorParameters.NO_SSRC,
                serverSsrc);
        return describe(
                true,
                peer == null || peer.floor() != null,
                floor,
                peer == null ? NetworkSdp.Terms.USUAL : peer.terms().nextOffer());
    }

    /** The next offer gets a new version even if it says nothing new, so that the server acts on it. */
    void renew() {
        described = null;
    }

    Part answer(NetworkSdp offer) {
        transport = offer.transport();
        streams = offer.streams();
        AmrFormat theirs = offer.format();
        if (theirs.payloadType() != ownFormat.payloadType()) formerFormat = remote == null ? null : ownFormat;
        remote = offer;
        int allowed = theirs.limits().repeatMs();
        boolean invited = allowed != AmrFormat.Limits.UNLIMITED
                && uplink.policy.profile().speech().redundancy() != 0;
        repeatMs = invited || speech.wantsRepeats(Via.NETWORK) ? Math.min(allowed, AmrFormat.LONGEST_REPEAT_MS) : 0;
        ownFormat = new AmrFormat(
                theirs.payloadType(), theirs.octetAligned(), ownFormat.framesPerPacket(), theirs.modeSet());
        FloorParameters floor = new FloorParameters(
                queueing(offer), offer.parameters().priority(), false, false, FloorParameters.NO_SSRC, serverSsrc);
        return describe(offer.hasSpeech(), true, floor, offer.terms().answer());
    }

    /** The streams stay those of the offer, whatever the answer has left out or added. */
    void onAnswer(NetworkSdp answer) {
        remote = answer;
        transport = answer.transport();
    }

    boolean queueing(NetworkSdp peer) {
        return uplink.network.queueing() && peer.parameters().queueing();
    }

    /** The peer's format, within a mode set that its answer has failed to repeat (RFC 4867 8.3.1). */
    AmrFormat sentTo(NetworkSdp peer) {
        AmrFormat theirs = peer.format();
        int modes = theirs.modeSet() & ownFormat.modeSet();
        return theirs.with(
                modes == 0 ? theirs.modeSet() : modes, theirs.limits().repeatingWithin(repeatMs));
    }

    /** Null unless both sides have agreed to RTCP. */
    @Nullable
    InetSocketAddress reportsTo(NetworkSdp peer) {
        int port = peer.terms().reportPort();
        boolean agreed = repeatMs > 0 && port != 0 && NetworkSdp.isReachable(peer.speech());
        return agreed ? new InetSocketAddress(peer.speech().getAddress(), port) : null;
    }

    /** Servers differ on whether they send with the payload type that they named or with ours. Null for any other. */
    @Nullable
    AmrFormat formatOf(int payloadType) {
        if (remote != null && payloadType == remote.format().payloadType()) return remote.format();
        if (payloadType == ownFormat.payloadType()) return ownFormat;
        return formerFormat != null && payloadType == formerFormat.payloadType() ? formerFormat : null;
    }

    /** The version stays while the description does (RFC 4028 7.4). */
    private Part describe(boolean withSpeech, boolean withFloor, FloorParameters floor, NetworkSdp.Terms terms) {
        NetworkSdp sdp = new NetworkSdp(
                withSpeech ? local.speech() : new InetSocketAddress(local.address(), 0),
                transport,
                ownFormat.with(ownFormat.modeSet(), AmrFormat.Limits.NONE.repeatingWithin(repeatMs)),
                withFloor ? local.floor() : null,
                floor,
                streams,
                terms.withReportsAt(
                        repeatMs > 0 && (remote == null || remote.terms().reportPort() != 0) ? local.floorPort() : 0));
        Octets text = sdp.write(sessionId, version);
        if (!text.equals(described)) text = sdp.write(sessionId, ++version);
        described = text;
        return new Part(Part.SDP, text);
    }
}
