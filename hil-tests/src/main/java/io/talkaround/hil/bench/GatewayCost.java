package io.talkaround.hil.bench;

import io.talkaround.hil.labserver.LabServer;
import io.talkaround.hil.labserver.Policy;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.protocol.config.Speech;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;

/**
 * What a gateway adds to a frame of a protected call: from the talker's sending it to the gateway's, by the two radios'
 * captures. Toward the inside that includes the lab server's own time.
 */
final class GatewayCost implements Measurement {
    private static final Policy POLICY = new Policy(null, 1, Duration.ofHours(1), Duration.ofHours(1));
    private static final int BURSTS = 3, WINDOWS = 5, WINDOW_S = 2;
    private static final int FILE_HEADER = 24, RECORD_HEADER = 16, SOURCE_AT = 12, PORTS_AT = 20, RTP_AT = 28;

    private record Sent(long micros, boolean direct) {}

    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        List<Figure> figures = new ArrayList<>();
        long sinceMicros;
        try (LabServer server = new LabServer(new InetSocketAddress(bench.net.host(100), 0), POLICY, message -> {})) {
            server.trust(new LabKeys(bench.domain().kms()));
            RadioProcess inside = radio(bench, 1, "");
            RadioProcess gateway = radio(bench, 2, network(bench, server, 2) + "[gateway]\ngroups = ['fire']\n");
            RadioProcess outside = radio(bench, 3, network(bench, server, 3) + "mode = 'network'\n");
            gateway.await("gateway", event -> event.text("role").equals("active"));
            Servers.awaitMode("network", outside);
            // The first burst sets the two calls up, and is not measured.
            Pair first = new Pair(inside, outside);
            first.press();
            outside.await("floor-taken");
            first.release();
            sinceMicros = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
            figures.add(talk(bench, new Pair(inside, outside), gateway, "outward"));
            figures.add(talk(bench, new Pair(outside, inside), gateway, "inward"));
            for (RadioProcess radio : List.of(inside, outside, gateway)) radio.stop();
        }
        List<Sent> relayed = speechSentBy(bench, 2, sinceMicros);
        figures.addAll(delays(
                "outward",
                speechSentBy(bench, 1, sinceMicros),
                relayed.stream().filter(sent -> !sent.direct).toList()));
        figures.addAll(delays(
                "inward",
                speechSentBy(bench, 3, sinceMicros),
                relayed.stream().filter(Sent::direct).toList()));
        return figures;
    }

    private static String network(Workbench bench, LabServer server, int host) {
        return server.networkTable() + "address = '" + bench.net.host(host) + "'\n";
    }

    private static RadioProcess radio(Workbench bench, int host, String tables) throws IOException {
        return bench.keyedRadio(
                "r" + host,
                host,
                Workbench.LONG_BURSTS + tables,
                "--pcap",
                captureOf(bench, host).toString());
    }

    private static Path captureOf(Workbench bench, int host) {
        return bench.folder.resolve(host + ".pcap");
    }

    /** The figure is the median of short windows, since call control and the SIP keep-alive do allocate. */
    private static Figure talk(Workbench bench, Pair pair, RadioProcess gateway, String way)
            throws IOException, InterruptedException {
        List<Double> perFrame = new ArrayList<>();
        for (int burst = bench.times(BURSTS); burst > 0; burst--) {
            pair.press();
            pair.listener().await("floor-taken");
            for (int window = bench.times(WINDOWS); window > 0; window--) {
                RadioEvent before = gateway.status();
                bench.waitSeconds(WINDOW_S);
                RadioEvent after = gateway.status();
                perFrame.add((double) after.growth(before, "allocated-bytes", "core")
                        / Math.max(1, after.growth(before, "counters", "relayed-frames")));
            }
            pair.release();
        }
        return new Figure("gateway-allocation-" + way, CallCost.median(perFrame), "B/frame").atMost(1);
    }

    /** Nothing is lost on loopback, so the nth packet of one is the nth of the other. */
    private static List<Figure> delays(String way, List<Sent> spoken, List<Sent> relayed) throws IOException {
        if (spoken.isEmpty() || spoken.size() != relayed.size())
            throw new IOException("The gateway has passed on " + relayed.size() + " of " + spoken.size() + " frames.");
        Samples added = new Samples();
        for (int i = 0; i < spoken.size(); i++) added.add(1000 * (relayed.get(i).micros - spoken.get(i).micros));
        String name = "gateway-" + way;
        return List.of(added.percentile(name, 50), added.percentile(name, 95).atMost(5), added.percentile(name, 100));
    }

    /** The RTP from that host in its own capture, which has IPv4 and UDP headers without options. */
    private static List<Sent> speechSentBy(Workbench bench, int host, long sinceMicros) throws IOException {
        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(captureOf(bench, host)));
        int own = ByteBuffer.wrap(InetAddress.getByName(bench.net.host(host)).getAddress())
                .getInt();
        List<Sent> speech = new ArrayList<>();
        for (int at = FILE_HEADER; at < file.limit(); at += RECORD_HEADER + file.getInt(at + 8)) {
            int ip = at + RECORD_HEADER;
            boolean rtp = file.getInt(at + 8) > RTP_AT + 1
                    && file.get(ip + RTP_AT) == (byte) 0x80
                    && (file.get(ip + RTP_AT + 1) & 0x7F) == Speech.DEFAULTS.payloadType();
            if (rtp && file.getInt(ip + SOURCE_AT) == own) {
                long micros = 1_000_000 * Integer.toUnsignedLong(file.getInt(at)) + file.getInt(at + 4);
                if (micros > sinceMicros)
                    speech.add(new Sent(micros, file.getChar(ip + PORTS_AT + 2) == LoopbackNet.SPEECH_PORT));
            }
        }
        return speech;
    }
}
