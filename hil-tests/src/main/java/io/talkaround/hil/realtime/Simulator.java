package io.talkaround.hil.realtime;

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
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/** The rig's end of the other side's {@link Agent}. */
final class Simulator implements AutoCloseable {
    private static final int CLOCK_READINGS = 30;

    /** {@code atNs} is on this machine's clock, and never before the packet came. */
    record Heard(Message message, String to, Moment at, int arrow) {
        long atNs() {
            return at.latestNs();
        }
    }

    private final Trace trace;
    private final Map<Channel, BlockingQueue<Heard>> heard = new ConcurrentHashMap<>();
    private final Queue<Moment> speech = new ConcurrentLinkedQueue<>();
    private final AtomicLong clockOffsetNs = new AtomicLong(Long.MAX_VALUE);
    private final RadioProcess process;

    Simulator(Board board, List<String> command, Trace trace) throws BrokenRig {
        this.trace = trace;
        process = board.start(command, this::onReport);
        try {
            for (int i = 0; i < CLOCK_READINGS; i++) order(Map.of("order", "clock"));
        } catch (BrokenRig broken) {
            process.close();
            throw broken;
        }
    }

    /** Returns once it has gone out; speech takes its time. */
    void send(Message message, String to) throws BrokenRig {
        order(Map.of(
                "order",
                message.name().equals(Message.SPEECH) ? "talk" : "send",
                "message",
                message.name(),
                "fields",
                message.fields(),
                "to",
                to));
    }

    /** Returns what the device needs to know. */
    Message protect(Message setUp) throws BrokenRig {
        return Agent.messageIn(
                order(Map.of("order", "protect", "fields", setUp.fields())).members());
    }

    /** What has been heard and not yet taken. */
    BlockingQueue<Heard> heard(Channel channel) {
        return heard.computeIfAbsent(channel, any -> new LinkedBlockingQueue<>());
    }

    /** When each packet of speech came, taken or not. */
    List<Moment> speech() {
        return List.copyOf(speech);
    }

    Process process() {
        return process.process();
    }

    void requireAlive() throws BrokenRig {
        if (!process.process().isAlive()) throw new BrokenRig(trace.peer + " has stopped. " + process.log());
    }

    private RadioEvent order(Map<String, Object> order) throws BrokenRig {
        try {
            process.send(JSON.std.asString(order));
            return process.await("done");
        } catch (IOException trouble) {
            throw new BrokenRig(trace.peer + " no longer takes orders. " + process.log());
        }
    }

    private void onReport(RadioEvent report) {
        if (!(report.members().get("ns") instanceof Number theirNs)) return;
        if (!report.members().containsKey("octets")) {
            // The quickest report gives the best bound on how the two clocks differ. It must not move during a case.
            if (!report.name().equals("clock")) return;
            clockOffsetNs.accumulateAndGet(report.receivedNs() - theirNs.longValue(), Math::min);
            return;
        }
        long atNs =
                clockOffsetNs.get() == Long.MAX_VALUE ? report.receivedNs() : theirNs.longValue() + clockOffsetNs.get();
        Message message = Agent.messageIn(report.members());
        Packet packet = report.text("octets").isEmpty()
                ? null
                : new Packet(
                        Agent.socket(report.text("from")),
                        Agent.socket(report.text("to")),
                        ByteBuffer.wrap(HexFormat.of().parseHex(report.text("octets"))));
        if (report.name().equals("sent")) {
            trace.add(atNs, trace.peer, Trace.DEVICE, message.name(), packet);
        } else {
            int arrow = trace.add(atNs, Trace.DEVICE, trace.peer, message.name(), packet);
            if (report.name().equals("overheard")) return;
            long unseenNs = report.members().get("unseen-ns") instanceof Number given ? given.longValue() : 0;
            Heard one = new Heard(message, report.text("to"), new Moment(atNs - unseenNs, atNs), arrow);
            Channel channel = Channel.valueOf(report.text("channel"));
            if (channel == Channel.SPEECH) speech.add(one.at());
            heard(channel).add(one);
        }
    }

    @Override
    public void close() {
        Device.switchOff(process);
    }
}
