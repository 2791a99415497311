package io.talkaround.firmware.link;

import io.talkaround.firmware.thread.EventLoop;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** The multicast group in which a team's bundles travel. Radios that share no talkgroup still share this. */
public final class TeamLink {
    private static final int PORT = 8807, BEST_EFFORT = 0;
    private static final String IPV4 = "effe0000", IPV6 = "ff050000000000000000000088070000";

    private final byte[] teamKey;
    private final EventLoop loop;
    private final Traffic traffic;
    private final ObjIntConsumer<ByteBuffer> receiver;
    private @Nullable Port own;
    private @Nullable Port group;

    /** The receiver gets each datagram with a hash of its sender's address. */
    public TeamLink(byte[] teamKey, EventLoop loop, Traffic traffic, ObjIntConsumer<ByteBuffer> receiver) {
        this.teamKey = teamKey.clone();
        this.loop = loop;
        this.traffic = traffic;
        this.receiver = receiver;
    }

    /** After each attachment of the direct link, and with null when that is lost. Throws with a sentence for the user. */
    public void attach(@Nullable Attachment to) throws IOException {
        if (own != null) own.close();
        if (group != null) group.close();
        own = null;
        group = null;
        if (to == null) return;
        Port sender = new Port(to, new InetSocketAddress(to.address(), PORT), true);
        own = sender;
        sender.channel().configureBlocking(false);
        traffic.alsoIgnoreCopiesFrom(sender);
        Port listener = new Port(to, new InetSocketAddress(groupBeside(to.address()), PORT), true);
        group = listener;
        loop.watch(EventLoop.Turn.MEDIA, this::read, listener.channel());
    }

    public void send(ByteBuffer datagram) {
        if (group != null) traffic.send(own, group.local(), datagram, BEST_EFFORT);
    }

    /** It ends as the team's public key does. */
    private InetAddress groupBeside(InetAddress address) throws UnknownHostException {
        byte[] octets = HexFormat.of().parseHex(address instanceof Inet4Address ? IPV4 : IPV6);
        int tail = Math.min(2, teamKey.length);
        System.arraycopy(teamKey, teamKey.length - tail, octets, octets.length - tail, tail);
        return InetAddress.getByAddress(octets);
    }

    private void read() {
        for (int i = 0; i < Traffic.READS_PER_CYCLE; i++) {
            InetSocketAddress from = traffic.receive(group, traffic.signalling);
            if (from == null) return;
            receiver.accept(traffic.signalling, from.getAddress().hashCode());
        }
    }
}
