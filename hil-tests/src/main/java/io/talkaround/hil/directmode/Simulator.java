package io.talkaround.hil.directmode;

import com.fasterxml.jackson.jr.ob.JSON;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.result.Packet;
import io.talkaround.hil.rig.Board;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.ssue.Agent;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Message;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/** The rig's end of SS-UE1's {@link Agent}. */
final class Simulator implements AutoCloseable {
    private static final int CLOCK_READINGS = 10;

    /** {@code atNs} is on this machine's clock, and never before the packet came. */
    record Heard(Message message, String to, long atNs, int arrow) {}

    private final Trace trace;
    private final Map<Channel, BlockingQueue<Heard>> heard = new ConcurrentHashMap<>();
    private final AtomicLong clockOffsetNs = new AtomicLong(Long.MAX_VALUE);
    private final RadioProcess process;

    Simulator(Board board, String multicast, Trace trace) throws BrokenRig {
        this.trace = trace;
        process = board.start(
                List.of(
                        "hil",
                        "ss-ue1",
                        "--interface",
                        board.link(),
                        "--address",
                        board.address(),
                        "--group",
                        multicast),
                this::onReport);
        try {
            for (int i = 0; i < CLOCK_READINGS; i++) order(Map.of("order", "clock"));
        } catch (BrokenRig broken) {
            process.close();
            throw broken;
        }
    }

    /** Returns once it has gone out; speech takes its time. */
    void send(Message message, String address, int port) throws BrokenRig {
        order(Map.of(
                "order",
                message.name().equals(Message.SPEECH) ? "talk" : "send",
                "message",
                message.name(),
                "fields",
                message.fields(),
                "address",
                address,
                "port",
                port));
    }

    /** What has been heard and not yet taken. */
    BlockingQueue<Heard> heard(Channel channel) {
        return heard.computeIfAbsent(channel, any -> new LinkedBlockingQueue<>());
    }

    void requireAlive() throws BrokenRig {
        if (!process.process().isAlive()) throw new BrokenRig("SS-UE1 has stopped. " + process.log());
    }

    private void order(Map<String, Object> order) throws BrokenRig {
        try {
            process.send(JSON.std.asString(order));
            process.await("done");
        } catch (IOException trouble) {
            throw new BrokenRig("SS-UE1 no longer takes orders. " + process.log());
        }
    }

    private void onReport(RadioEvent report) {
        if (!(report.members().get("ns") instanceof Number theirNs)) return;
        if (!report.members().containsKey("octets")) {
            // The quickest report so far gives the best bound on how the two clocks differ.
            clockOffsetNs.accumulateAndGet(report.receivedNs() - theirNs.longValue(), Math::min);
            return;
        }
        long atNs =
                clockOffsetNs.get() == Long.MAX_VALUE ? report.receivedNs() : theirNs.longValue() + clockOffsetNs.get();
        Message message = Agent.messageIn(report.members());
        Packet packet = new Packet(
                socket(report.text("from")),
                socket(report.text("to")),
                ByteBuffer.wrap(HexFormat.of().parseHex(report.text("octets"))));
        if (report.name().equals("sent")) {
            trace.add(atNs, Trace.SIMULATOR, Trace.DEVICE, message.name(), packet);
        } else {
            int arrow = trace.add(atNs, Trace.DEVICE, Trace.SIMULATOR, message.name(), packet);
            heard(Channel.valueOf(report.text("channel"))).add(new Heard(message, report.text("to"), atNs, arrow));
        }
    }

    private static InetSocketAddress socket(String text) {
        String[] parts = text.split(":", -1);
        return new InetSocketAddress(parts[0], Integer.parseInt(parts[1]));
    }

    @Override
    public void close() {
        Device.switchOff(process);
    }
}
