package io.talkaround.hil.labserver;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.sipserver.Exchange;
import io.talkaround.hil.sipserver.Leg;
import io.talkaround.hil.sipserver.MediaPorts;
import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.hil.srtp.CryptoContext;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.FloorCoding;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Srtp;
import io.talkaround.protocol.media.sdp.FloorParameters;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One user in one call: the dialog, the server's ports for it, and what was negotiated. */
final class Participant {
    final String user;
    final int ssrc = ThreadLocalRandom.current().nextInt();

    @Nullable
    Leg leg;
    /** Set when its dialog is established, and null until then. */
    @Nullable
    NetworkSdp remote;
    /** The INVITE of a user who calls or joins, until it is answered. */
    @Nullable
    Exchange calling;

    boolean cutOff;

    private final MediaPorts ports;
    private long version;
    private boolean srtp;

    interface Listener {
        void received(Participant from, Channel channel, byte[] packet);
    }

    Participant(String user, SipEndpoint sip, Listener listener) throws IOException {
        this.user = user;
        ports = new MediaPorts(
                sip.address().getAddress(),
                (channel, from, packet) -> sip.execute(() -> {
                    if (packet.length > 0 && from.equals(peer(channel))) listener.received(this, channel, packet);
                }));
    }

    private @Nullable InetSocketAddress peer(Channel channel) {
        if (remote == null) return null;
        return channel == Channel.SPEECH ? remote.speech() : remote.floor();
    }

    static Optional<NetworkSdp> sdpOf(Content message) {
        return message.body(Part.SDP)
                .flatMap(NetworkSdp::parse)
                .filter(sdp -> NetworkSdp.isReachable(sdp.speech()) && NetworkSdp.isReachable(sdp.floor()));
    }

    boolean queues() {
        return remote != null && remote.parameters().queueing();
    }

    int highestPriority() {
        return remote == null ? 0 : remote.parameters().priority();
    }

    /** Speech is relayed as it is, so everybody gets the format of the call's first offer. */
    Part describe(NetworkSdp first, boolean implicitRequest) {
        srtp = first.transport().equals(NetworkSdp.PROTECTED);
        FloorParameters floor = new FloorParameters(
                remote == null || queues(),
                remote == null ? 255 : highestPriority(),
                false,
                implicitRequest,
                FloorParameters.NO_SSRC,
                FloorParameters.NO_SSRC);
        NetworkSdp sdp = new NetworkSdp(
                ports.address(Channel.SPEECH),
                first.transport(),
                first.format(),
                ports.address(Channel.FLOOR_CONTROL),
                floor,
                remote == null ? List.of(NetworkSdp.SPEECH, NetworkSdp.FLOOR) : remote.streams());
        return new Part(Part.SDP, sdp.write(Integer.toUnsignedLong(ssrc), ++version));
    }

    void hear(byte[] speech) {
        if (remote != null && !cutOff) ports.send(Channel.SPEECH, remote.speech(), speech);
    }

    /** In a protected call floor control is under the user's CSK. With no CSK there is none, in either direction. */
    private @Nullable CryptoContext floorKey() {
        return srtp && leg != null ? leg.floorProtection().orElse(null) : null;
    }

    Message readFloorControl(byte[] packet) {
        if (srtp && floorKey() == null) return Message.malformed("its sender has no CSK");
        return Srtp.open(Channel.FLOOR_CONTROL, packet, floorKey(), FloorCoding::decodeOnNetwork);
    }

    void tell(String name, Map<String, String> fields) {
        if (remote == null || (srtp && floorKey() == null)) return;
        long wanted = remote.parameters().floorSsrc();
        Map<String, String> all = new LinkedHashMap<>(fields);
        all.put("SSRC", Message.ssrc(wanted == FloorParameters.NO_SSRC ? ~ssrc : (int) wanted));
        ports.send(
                Channel.FLOOR_CONTROL,
                requireNonNull(remote.floor()),
                Srtp.protect(Channel.FLOOR_CONTROL, FloorCoding.encode(new Message(name, all)), floorKey()));
    }

    void close() {
        remote = null;
        ports.close();
    }
}
