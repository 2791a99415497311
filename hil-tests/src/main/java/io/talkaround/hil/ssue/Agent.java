package io.talkaround.hil.ssue;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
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
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Sends what it is told, and reports all that it sends and hears. Orders and reports are JSON objects, one to a line.
 *
 * <p>The orders are {@code clock}, {@code send} (message, fields, address, port) and {@code talk} (the same, with
 * frames). The reports are {@code ready}, {@code clock}, {@code sent}, {@code heard}, and {@code done} after each order.
 */
public final class Agent {
    private static final long FRAME_NS = 20_000_000;
    private static final int FRAME_TICKS = 320;

    private record Listening(Channel channel, InetSocketAddress address) {}

    private final InetAddress own;
    private final PrintStream reports;
    private final Selector selector = Selector.open();
    private final Map<Channel, DatagramChannel> senders = new EnumMap<>(Channel.class);
    private final long startNs = System.nanoTime();
    private int framesSent;

    public Agent(NetworkInterface link, InetAddress own, InetAddress group, PrintStream reports) throws IOException {
        this.own = own;
        this.reports = reports;
        for (Channel channel : Channel.values()) {
            listen(channel, new InetSocketAddress(group, Ports.GROUP.of(channel)))
                    .join(group, link);
            senders.put(
                    channel,
                    listen(channel, new InetSocketAddress(own, Ports.SS_UE1.of(channel)))
                            .setOption(StandardSocketOptions.IP_MULTICAST_IF, link)
                            .setOption(StandardSocketOptions.IP_MULTICAST_TTL, 255));
        }
    }

    private DatagramChannel listen(Channel channel, InetSocketAddress address) throws IOException {
        DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET)
                .setOption(
                        StandardSocketOptions.SO_REUSEADDR, address.getAddress().isMulticastAddress())
                .bind(address);
        socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, new Listening(channel, address));
        return socket;
    }

    /** Returns at the end of the orders. The sockets live as long as the process. */
    public void obey(BufferedReader orders) throws IOException, InterruptedException {
        warmUp();
        Thread listener = new Thread(this::hearAll, "listener");
        listener.setDaemon(true);
        listener.start();
        report("ready", System.nanoTime(), Map.of());
        for (String line = orders.readLine(); line != null; line = orders.readLine()) {
            Map<String, Object> order = JSON.std.mapFrom(line);
            switch (String.valueOf(order.get("order"))) {
                case "clock" -> report("clock", System.nanoTime(), Map.of());
                case "send" -> send(messageIn(order), destinationOf(order));
                case "talk" -> talk(messageIn(order), destinationOf(order));
                default -> throw new IllegalArgumentException("there is no order " + order.get("order"));
            }
            report("done", System.nanoTime(), Map.of());
        }
    }

    /** The message of an order or a report. */
    public static Message messageIn(Map<String, Object> members) {
        Map<String, String> fields = new LinkedHashMap<>();
        if (members.get("fields") instanceof Map<?, ?> given)
            given.forEach((name, value) -> fields.put(String.valueOf(name), String.valueOf(value)));
        return new Message(String.valueOf(members.get("message")), fields);
    }

    private static InetSocketAddress destinationOf(Map<String, Object> order) {
        return new InetSocketAddress(
                String.valueOf(order.get("address")), Integer.parseInt(String.valueOf(order.get("port"))));
    }

    /** Loading classes while the first packets come would spoil their times. */
    private static void warmUp() {
        Channel.CALL_CONTROL.decode(Channel.encode(new Message("GROUP CALL PROBE", Map.of("Group", "g"))));
        Channel.FLOOR_CONTROL.decode(Channel.encode(new Message("Floor Release", Map.of("SSRC", "1"))));
    }

    private void talk(Message burst, InetSocketAddress to) throws IOException, InterruptedException {
        Map<String, String> fields = new HashMap<>(burst.fields());
        String[] frames = burst.get("Frames").split(" ", -1);
        long beganNs = System.nanoTime();
        for (int i = 0; i < frames.length; i++) {
            TimeUnit.NANOSECONDS.sleep(beganNs + i * FRAME_NS - System.nanoTime());
            fields.put("Marker", i == 0 ? "1" : "0");
            fields.put("Sequence number", Integer.toString(framesSent++));
            fields.put("Timestamp", Long.toString(((beganNs - startNs) / FRAME_NS + i) * FRAME_TICKS));
            fields.put("Frames", frames[i]);
            send(new Message(Message.SPEECH, fields), to);
        }
    }

    private void send(Message message, InetSocketAddress to) throws IOException {
        Channel channel = Channel.of(message.name());
        byte[] datagram = Channel.encode(message);
        long nowNs = System.nanoTime();
        if (requireNonNull(senders.get(channel)).send(ByteBuffer.wrap(datagram), to) == 0)
            throw new IOException("the link takes no more packets");
        report("sent", nowNs, channel, new InetSocketAddress(own, Ports.SS_UE1.of(channel)), to, datagram);
    }

    private void hearAll() {
        ByteBuffer buffer = ByteBuffer.allocate(65_536);
        try {
            while (selector.isOpen()) {
                selector.select();
                // Which socket had its packet first is not known; a call's announcement precedes its media.
                List<SelectionKey> ready = new ArrayList<>(selector.selectedKeys());
                ready.sort(Comparator.comparing(key -> ((Listening) key.attachment()).channel()));
                selector.selectedKeys().clear();
                for (SelectionKey key : ready) hear(key, buffer.clear());
            }
        } catch (IOException trouble) {
            System.err.println("SS-UE1 can no longer listen: " + trouble.getMessage());
            Runtime.getRuntime().halt(1); // a deaf simulator must not pass for a silent radio
        }
    }

    private void hear(SelectionKey key, ByteBuffer buffer) throws IOException {
        Listening at = (Listening) key.attachment();
        if (((DatagramChannel) key.channel()).receive(buffer) instanceof InetSocketAddress from
                && !from.getAddress().equals(own)) {
            report("heard", System.nanoTime(), at.channel(), from, at.address(), Message.written(buffer));
        }
    }

    private void report(
            String event, long atNs, Channel channel, InetSocketAddress from, InetSocketAddress to, byte[] datagram)
            throws IOException {
        Message message = channel.decode(datagram);
        report(
                event,
                atNs,
                Map.of(
                        "channel", channel.name(),
                        "from", from.getAddress().getHostAddress() + ":" + from.getPort(),
                        "to", to.getAddress().getHostAddress() + ":" + to.getPort(),
                        "octets", HexFormat.of().formatHex(datagram),
                        "message", message.name(),
                        "fields", message.fields()));
    }

    private void report(String event, long atNs, Map<String, Object> details) throws IOException {
        Map<String, Object> members = new LinkedHashMap<>(details);
        members.put("event", event);
        members.put("ns", atNs - startNs);
        reports.println(JSON.std.asString(members));
    }
}
