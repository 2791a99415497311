package io.talkaround.hil.labserver;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.srtp.CryptoContext;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.FloorCoding;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Srtp;
import io.talkaround.protocol.media.sdp.FloorParameters;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One user's place in a call, as the floor control server knows it. A subclass carries the packets. */
public abstract class Seat {
    public final String user;
    final int ssrc;

    /** Set when its dialog is established, and null until then. */
    public @Nullable NetworkSdp remote;

    private long version;
    private boolean srtp;

    protected Seat(String user, int ssrc) {
        this.user = user;
        this.ssrc = ssrc;
    }

    /** The server's port for this user. */
    protected abstract InetSocketAddress address(Channel channel);

    protected abstract void send(Channel channel, InetSocketAddress to, byte[] packet);

    protected @Nullable CryptoContext clientServerKey() {
        return null;
    }

    public static Optional<NetworkSdp> sdpOf(Content message) {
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
    public Part describe(NetworkSdp first, boolean implicitRequest) {
        srtp = first.transport().equals(NetworkSdp.PROTECTED);
        FloorParameters floor = new FloorParameters(
                remote == null || queues(),
                remote == null ? 255 : highestPriority(),
                false,
                implicitRequest,
                FloorParameters.NO_SSRC,
                FloorParameters.NO_SSRC);
        NetworkSdp sdp = new NetworkSdp(
                address(Channel.SPEECH),
                first.transport(),
                first.format(),
                address(Channel.FLOOR_CONTROL),
                floor,
                remote == null ? List.of(NetworkSdp.SPEECH, NetworkSdp.FLOOR) : remote.streams());
        return new Part(Part.SDP, sdp.write(Integer.toUnsignedLong(ssrc), ++version));
    }

    void hear(byte[] speech) {
        if (remote != null) send(Channel.SPEECH, remote.speech(), speech);
    }

    /** In a protected call floor control is under the user's CSK. With no CSK there is none, in either direction. */
    private @Nullable CryptoContext floorKey() {
        return srtp ? clientServerKey() : null;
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
        send(
                Channel.FLOOR_CONTROL,
                requireNonNull(remote.floor()),
                Srtp.protect(Channel.FLOOR_CONTROL, FloorCoding.encode(new Message(name, all)), floorKey()));
    }
}
