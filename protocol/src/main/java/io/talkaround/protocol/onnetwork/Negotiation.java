package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.rtp.AmrFormat;
import io.talkaround.protocol.sdp.FloorParameters;
import io.talkaround.protocol.sdp.NetworkSdp;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Part;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The offers and answers of one call (RFC 3264, TS 24.379 6.2.1 and 6.2.2, TS 24.380 14). */
final class Negotiation {
    private final Uplink uplink;
    private final MediaAddress local;
    private final long sessionId;
    private final boolean srtp;
    private long version;
    private AmrFormat ownFormat;
    private @Nullable NetworkSdp remote;

    /** What the server is to put in its floor control messages; it must not be ours, since both use one key. */
    private final long serverSsrc;

    Negotiation(Uplink uplink, MediaAddress local, boolean srtp) {
        this.srtp = srtp;
        this.uplink = uplink;
        this.local = local;
        sessionId = uplink.ue.host().random().nextInt(Integer.MAX_VALUE);
        serverSsrc = Integer.toUnsignedLong(uplink.ue.host().random().nextInt());
        ownFormat = AmrFormat.of(uplink.ue.profile().speech());
    }

    /** Empty, and counted, unless the message has an SDP that this radio can work with. */
    static Optional<NetworkSdp> read(Uplink uplink, Content message) {
        Class<?> family = uplink.signalling.localAddress().getClass();
        Optional<NetworkSdp> sdp = message.body(Part.SDP)
                .flatMap(NetworkSdp::parse)
                .filter(found -> family.isInstance(found.speech().getAddress()))
                .filter(found ->
                        found.floor() == null || family.isInstance(found.floor().getAddress()));
        if (sdp.isEmpty()) uplink.ue.tally().count(Tally.Of.UNUSABLE_SDP);
        return sdp;
    }

    Part offer(boolean implicitRequest) {
        return describe(uplink.network.queueing(), uplink.ue.profile().user().priority(), implicitRequest);
    }

    Part answer(NetworkSdp offer) {
        remote = offer;
        AmrFormat theirs = offer.format();
        ownFormat = new AmrFormat(
                theirs.payloadType(), theirs.octetAligned(), ownFormat.framesPerPacket(), theirs.modeSet());
        return describe(queueing(offer), offer.parameters().priority(), false);
    }

    void onAnswer(NetworkSdp answer) {
        remote = answer;
    }

    boolean queueing(NetworkSdp peer) {
        return uplink.network.queueing() && peer.parameters().queueing();
    }

    /** Servers differ on whether they send with the payload type that they named or with ours. */
    boolean accepts(int payloadType) {
        return payloadType == ownFormat.payloadType()
                || (remote != null && payloadType == remote.format().payloadType());
    }

    private Part describe(boolean queueing, int priority, boolean implicitRequest) {
        NetworkSdp peer = remote;
        // mc_granted belongs to the initial offer alone.
        FloorParameters floor = new FloorParameters(
                queueing,
                priority,
                implicitRequest && peer == null,
                implicitRequest,
                FloorParameters.NO_SSRC,
                serverSsrc);
        NetworkSdp sdp = new NetworkSdp(
                local.speech(),
                peer != null ? peer.transport() : srtp ? NetworkSdp.PROTECTED : NetworkSdp.CLEAR,
                ownFormat,
                local.floor(),
                floor,
                peer == null ? List.of(NetworkSdp.SPEECH, NetworkSdp.FLOOR) : peer.streams());
        return new Part(Part.SDP, sdp.write(sessionId, ++version));
    }
}
