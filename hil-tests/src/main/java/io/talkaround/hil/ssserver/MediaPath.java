package io.talkaround.hil.ssserver;

import io.talkaround.hil.result.Packet;
import io.talkaround.hil.sipserver.MediaPorts;
import io.talkaround.hil.srtp.CryptoContext;
import io.talkaround.hil.srtp.SenderKeys;
import io.talkaround.hil.ssue.Agent;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.FloorCoding;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Ports;
import io.talkaround.hil.ssue.Srtp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The server's speech and floor control. Every packet of a case passes {@link #send} or {@link #receive}. */
final class MediaPath implements AutoCloseable {
    /** No row asks for this among the floor messages, so it fails the step. */
    private static final Message OUT_OF_TURN = new Message("RTP without the floor", Map.of());

    private final Agent agent;
    private final MediaPorts ports;

    /** From the server's grant to the device's Floor Release. */
    private volatile boolean floorGranted;

    private final Supplier<CryptoContext> floorKey;
    private volatile @Nullable SenderKeys talkers;

    /** @param floorKey that of the device's CSK; it is asked for only once there is protection */
    MediaPath(InetAddress own, Agent agent, Supplier<CryptoContext> floorKey) throws IOException {
        this.floorKey = floorKey;
        this.agent = agent;
        ports = new MediaPorts(own, Ports.SS_UE1, this::receive);
    }

    /** From now on speech has to be under its talker's key, and floor control under the CSK (TS 33.180 7.4.2, 9.4.6). */
    void protect(SenderKeys keyed) {
        talkers = keyed;
    }

    private @Nullable CryptoContext contextOf(Function<SenderKeys, CryptoContext> side, Channel channel) {
        SenderKeys keyed = talkers;
        if (keyed == null) return null;
        return channel == Channel.SPEECH ? side.apply(keyed) : floorKey.get();
    }

    void setFloorGranted(boolean granted) {
        floorGranted = granted;
    }

    void send(Message message, InetSocketAddress to) throws IOException {
        Channel channel = Channel.of(message.name());
        byte[] clear = Channel.encode(message);
        byte[] datagram = Srtp.protect(channel, clear, contextOf(SenderKeys::own, channel));
        if (message.name().equals("Floor Granted")) floorGranted = true;
        long nowNs = System.nanoTime();
        if (!ports.send(channel, to, datagram)) throw new IOException("the link takes no more packets");
        Packet packet = new Packet(ports.address(channel), to, ByteBuffer.wrap(datagram));
        agent.report("sent", nowNs, channel, packet, decode(channel, clear));
    }

    private void receive(Channel channel, InetSocketAddress from, byte[] datagram) {
        if (datagram.length == 0) return; // a keep-alive (RFC 6263 4.1)
        long nowNs = System.nanoTime();
        Packet packet = new Packet(from, ports.address(channel), ByteBuffer.wrap(datagram));
        Message message = Srtp.open(
                        channel, datagram, contextOf(SenderKeys::device, channel), clear -> decode(channel, clear))
                .with("Source port", from.getPort());
        if (message.name().equals("Floor Release")) floorGranted = false;
        if (channel == Channel.SPEECH && !floorGranted)
            agent.report("heard", nowNs, Channel.FLOOR_CONTROL, packet, OUT_OF_TURN);
        else agent.report("heard", nowNs, channel, packet, message);
    }

    private static Message decode(Channel channel, byte[] datagram) {
        return channel == Channel.SPEECH ? channel.decode(datagram) : FloorCoding.decodeOnNetwork(datagram);
    }

    @Override
    public void close() {
        ports.close();
    }
}
