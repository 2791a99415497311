package io.talkaround.hil.ssue;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.result.Packet;
import io.talkaround.hil.srtp.CryptoContext;
import io.talkaround.hil.srtp.SenderKeys;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The sockets of SS-UE1. */
public final class Transceiver implements Agent.Wire {
    private static final long LOOK_EVERY_MS = 1;

    private record Listening(Channel channel, InetSocketAddress address) {}

    private final InetAddress own;
    private final Agent agent;
    private final Selector selector = Selector.open();
    private final Map<Channel, DatagramChannel> senders = new EnumMap<>(Channel.class);

    /** To decode and report a packet takes long enough to spoil the time of the next. */
    private final BlockingQueue<Runnable> unreported = new LinkedBlockingQueue<>();

    private volatile @Nullable SenderKeys talkers;

    public Transceiver(NetworkInterface link, InetAddress own, InetAddress group, Agent agent) throws IOException {
        this.own = own;
        this.agent = agent;
        for (Channel channel : Channel.OF_THE_AIR) {
            listen(channel, new InetSocketAddress(group, Ports.GROUP.of(channel)))
                    .join(group, link);
            senders.put(
                    channel,
                    listen(channel, new InetSocketAddress(own, Ports.SS_UE1.of(channel)))
                            .setOption(StandardSocketOptions.IP_MULTICAST_IF, link)
                            .setOption(StandardSocketOptions.IP_MULTICAST_TTL, 255));
        }
        warmUp();
        Agent.listen(this::hearAll);
        Agent.listen(() -> {
            while (selector.isOpen()) unreported.take().run();
        });
    }

    private DatagramChannel listen(Channel channel, InetSocketAddress address) throws IOException {
        DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET)
                .setOption(
                        StandardSocketOptions.SO_REUSEADDR, address.getAddress().isMulticastAddress())
                .bind(address);
        socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, new Listening(channel, address));
        return socket;
    }

    /** Loading classes while the first packets come would spoil their times. */
    private static void warmUp() {
        Channel.CALL_CONTROL.decode(Channel.encode(new Message("GROUP CALL PROBE", Map.of("Group", "g"))));
        Channel.FLOOR_CONTROL.decode(Channel.encode(new Message("Floor Release", Map.of("SSRC", "1"))));
    }

    @Override
    public void send(Message message, InetSocketAddress to) throws IOException {
        Channel channel = Channel.of(message.name());
        byte[] clear = Channel.encode(message);
        byte[] datagram = Srtp.protect(channel, clear, contextOf(SenderKeys::own, channel, to));
        long nowNs = System.nanoTime();
        if (requireNonNull(senders.get(channel)).send(ByteBuffer.wrap(datagram), to) == 0)
            throw new IOException("the link takes no more packets");
        Packet packet = new Packet(new InetSocketAddress(own, Ports.SS_UE1.of(channel)), to, ByteBuffer.wrap(datagram));
        agent.report("sent", nowNs, channel, packet, channel.decode(clear));
    }

    /** The key comes with the order, as the lines of a radio's file of keys. */
    @Override
    public Map<String, String> protect(Message setUp) throws IOException {
        talkers = SenderKeys.of(setUp.get("Keys"), setUp.get("Group"), setUp.get("A"), setUp.get("B"));

        return Map.of();
    }

    /** Call control and private calls stay in clear. */
    private @Nullable CryptoContext contextOf(
            Function<SenderKeys, CryptoContext> side, Channel channel, InetSocketAddress to) {
        SenderKeys keyed = talkers;
        return keyed == null
                        || channel == Channel.CALL_CONTROL
                        || !to.getAddress().isMulticastAddress()
                ? null
                : side.apply(keyed);
    }

    /** Each look empties the sockets, so what the next one finds has come since. That bounds a packet's time. */
    private void hearAll() throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(65_536);
        long lookedNs = System.nanoTime();
        while (selector.isOpen()) {
            long lookingNs = System.nanoTime();
            selector.select(LOOK_EVERY_MS);
            // Which socket had its packet first is not known; a call's announcement precedes its media.
            List<SelectionKey> ready = new ArrayList<>(selector.selectedKeys());
            ready.sort(Comparator.comparing(key -> ((Listening) key.attachment()).channel()));
            selector.selectedKeys().clear();
            for (SelectionKey key : ready) drain(key, buffer, lookedNs);
            lookedNs = lookingNs;
        }
    }

    private void drain(SelectionKey key, ByteBuffer buffer, long afterNs) throws IOException {
        Listening at = (Listening) key.attachment();
        while (((DatagramChannel) key.channel()).receive(buffer.clear()) instanceof InetSocketAddress from) {
            long nowNs = System.nanoTime();
            if (from.getAddress().equals(own)) continue;
            byte[] datagram = Message.written(buffer);
            CryptoContext keys = contextOf(SenderKeys::device, at.channel(), at.address());
            Packet packet = new Packet(from, at.address(), ByteBuffer.wrap(datagram));
            unreported.add(() -> agent.report(
                    "heard",
                    afterNs,
                    nowNs,
                    at.channel(),
                    packet,
                    Srtp.open(at.channel(), datagram, keys, at.channel()::decode)));
        }
    }
}
