package io.talkaround.hil.ssue;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import io.talkaround.hil.result.Packet;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Sends what it is told, and reports all that it sends and hears. Orders come on standard input and reports go to
 * standard output, as JSON objects, one to a line.
 *
 * <p>The orders are {@code clock}, {@code protect} (fields), {@code send} (message, fields, to) and {@code talk} (the same, with frames). The
 * reports are {@code ready}, {@code clock}, {@code sent}, {@code heard}, {@code overheard}, and {@code done} after each order.
 */
public final class Agent {
    private static final long FRAME_NS = 20_000_000;
    private static final int FRAME_TICKS = 320;

    /** The sockets of SS-UE1 or of the server, which live as long as the process. */
    public interface Wire {
        void send(Message message, InetSocketAddress to) throws IOException;

        /** Switches protection on, for users "A" and "B" of "Group". Returns what the device needs to know. */
        Map<String, String> protect(Message setUp) throws IOException;
    }

    /** Runs for as long as the process. */
    public interface Listener {
        void hearAll() throws IOException, InterruptedException;
    }

    private final PrintStream reports = new PrintStream(System.out, true, UTF_8);
    private final long startNs = System.nanoTime();
    private int framesSent;

    /** Returns at the end of the orders. */
    public void obey(Wire wire) throws IOException, InterruptedException {
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        report("ready", System.nanoTime(), Map.of());
        for (String line = orders.readLine(); line != null; line = orders.readLine()) {
            Map<String, Object> order = JSON.std.mapFrom(line);
            Map<String, String> result = Map.of();
            switch (String.valueOf(order.get("order"))) {
                case "clock" -> report("clock", System.nanoTime(), Map.of());
                case "protect" -> result = wire.protect(messageIn(order));
                case "send" -> wire.send(messageIn(order), socket(String.valueOf(order.get("to"))));
                case "talk" -> talk(wire, messageIn(order), socket(String.valueOf(order.get("to"))));
                default -> throw new IllegalArgumentException("there is no order " + order.get("order"));
            }
            report("done", System.nanoTime(), Map.of("fields", result));
        }
    }

    /** The message of an order or a report. */
    public static Message messageIn(Map<String, Object> members) {
        Map<String, String> fields = new LinkedHashMap<>();
        if (members.get("fields") instanceof Map<?, ?> given)
            given.forEach((name, value) -> fields.put(String.valueOf(name), String.valueOf(value)));
        return new Message(String.valueOf(members.get("message")), fields);
    }

    /** Reads "host:port". */
    public static InetSocketAddress socket(String text) {
        String[] parts = text.split(":", -1);
        return new InetSocketAddress(parts[0], Integer.parseInt(parts[1]));
    }

    private void talk(Wire wire, Message burst, InetSocketAddress to) throws IOException, InterruptedException {
        Map<String, String> fields = new HashMap<>(burst.fields());
        String[] frames = burst.get("Frames").split(" ", -1);
        long beganNs = System.nanoTime();
        for (int i = 0; i < frames.length; i++) {
            TimeUnit.NANOSECONDS.sleep(beganNs + i * FRAME_NS - System.nanoTime());
            fields.put("Marker", i == 0 ? "1" : "0");
            fields.put("Sequence number", Integer.toString(framesSent++));
            fields.put("Timestamp", Long.toString(((beganNs - startNs) / FRAME_NS + i) * FRAME_TICKS));
            fields.put("Frames", frames[i]);
            wire.send(new Message(Message.SPEECH, fields), to);
        }
    }

    /** A wire's listener. If it fails the process ends, because a deaf simulator must not pass for a silent radio. */
    public static void listen(Listener listener) {
        Thread thread = new Thread(
                () -> {
                    try {
                        listener.hearAll();
                    } catch (IOException | InterruptedException | RuntimeException trouble) {
                        System.err.println("The simulator can no longer listen: " + trouble);
                        Runtime.getRuntime().halt(1);
                    }
                },
                "listener");
        thread.setDaemon(true);
        thread.start();
    }

    /** {@code event} is "sent", "heard", or "overheard" for what only the trace is to show. */
    public void report(String event, long atNs, Channel channel, Packet packet, Message message) {
        report(event, atNs, atNs, channel, packet, message);
    }

    /** For a packet that is known not to have been there at {@code afterNs}. */
    void report(String event, long afterNs, long atNs, Channel channel, Packet packet, Message message) {
        byte[] octets = new byte[packet.payload().remaining()];
        packet.payload().get(octets);
        report(
                event,
                atNs,
                Map.of(
                        "unseen-ns",
                        atNs - afterNs,
                        "channel",
                        channel.name(),
                        "from",
                        text(packet.from()),
                        "to",
                        text(packet.to()),
                        "octets",
                        HexFormat.of().formatHex(octets),
                        "message",
                        message.name(),
                        "fields",
                        message.fields()));
    }

    private static String text(InetSocketAddress socket) {
        return socket.getAddress().getHostAddress() + ":" + socket.getPort();
    }

    private void report(String event, long atNs, Map<String, Object> details) {
        Map<String, Object> members = new LinkedHashMap<>(details);
        members.put("event", event);
        members.put("ns", atNs - startNs);
        try {
            reports.println(JSON.std.asString(members));
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
    }
}
