package io.talkaround.hil.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.audio.AudioException;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpWriter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** 20,000 packets a second on a group's three ports for 30 s, half of them junk and half well formed, during a call. */
final class Flood implements Measurement {
    private static final int PER_MILLISECOND = 20;
    private static final int[] PORTS = {MonpMessage.PORT, LoopbackNet.SPEECH_PORT, LoopbackNet.FLOOR_PORT};

    @Override
    public List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException {
        List<Figure> figures = new ArrayList<>(during("flood-clear", bench.another(), false));
        figures.addAll(during("flood-protected", bench.another(), true));
        return figures;
    }

    private static List<Figure> during(String name, Workbench bench, boolean keyed)
            throws IOException, AudioException, InterruptedException {
        Path file = bench.folder.resolve("heard.wav");
        Pair pair = bench.pair(keyed, Workbench.LONG_BURSTS, "--speaker", file.toString());
        int seconds = 2 + bench.times(18);
        long pressNs = pair.press();
        AtomicLong sent = new AtomicLong();
        Samples access = new Samples();
        double growth, rate;
        try (DatagramChannel stranger = Datagrams.listening(bench.net.host(250), 0)) {
            long startNs = System.nanoTime();
            new Thread(() -> flood(stranger, bench.net, sent), "flood").start();
            TimeUnit.SECONDS.sleep(seconds / 2);
            double before = pair.residentMib();
            TimeUnit.SECONDS.sleep(seconds / 2);
            for (int i = bench.times(20); i > 0; i--) {
                pair.talker().send("ptt up");
                Thread.sleep(400);
                long againNs = pair.press();
                access.add(System.nanoTime() - againNs);
            }
            growth = pair.residentMib() - before;
            rate = 1e9 * sent.get() / (System.nanoTime() - startNs);
        }
        Recording.Delays heard = Recording.ofSpeaker(pair.listener(), file)
                .delaysAfter(new Recording(bench.speech, pressNs), 0, seconds - 1);
        pair.close();
        return List.of(
                new Figure(name + "-rate", rate, "/s"),
                new Figure(name + "-speech-missing", heard.percentMissing(), "%").atMost(10),
                access.percentile(name + "-access", 100).atMost(150),
                new Figure(name + "-memory-growth", growth, "MiB").atMost(1));
    }

    private static void flood(DatagramChannel from, LoopbackNet net, AtomicLong sent) {
        Random random = new Random(20_000);
        List<ByteBuffer> packets = IntStream.range(0, 60_000)
                .mapToObj(i -> i % 2 == 0 ? junk(random) : wellFormed(PORTS[i % 3], random))
                .toList();
        List<InetSocketAddress> to = IntStream.of(PORTS)
                .mapToObj(port -> new InetSocketAddress(net.multicast(), port))
                .toList();
        try {
            for (long dueNs = System.nanoTime(); ; dueNs += 1_000_000) {
                LockSupport.parkNanos(dueNs - System.nanoTime());
                for (int i = 0; i < PER_MILLISECOND; i++) {
                    int next = (int) (sent.getAndIncrement() % packets.size());
                    from.send(packets.get(next).rewind(), to.get(next % 3));
                }
            }
        } catch (IOException closed) {
            // The measurement is over.
        }
    }

    private static ByteBuffer junk(Random random) {
        byte[] octets = new byte[random.nextInt(200)];
        random.nextBytes(octets);
        return ByteBuffer.wrap(octets);
    }

    /** From ever new strangers: probes and acceptances, speech, and Floor Releases and Queue Position Requests. */
    private static ByteBuffer wellFormed(int port, Random random) {
        McpttId fire = McpttId.of(LoopbackNet.idOf("fire")),
                stranger = McpttId.of("sip:" + random.nextInt(1_000_000) + "@x.org");
        if (port == LoopbackNet.SPEECH_PORT)
            return ByteBuffer.allocate(30)
                    .putInt(0x8061_0000 | random.nextInt(0x10000))
                    .putInt(random.nextInt())
                    .putInt(random.nextInt())
                    .putChar((char) 0xF040);
        if (port == LoopbackNet.FLOOR_PORT)
            return ByteBuffer.allocate(24)
                    .putInt(random.nextBoolean() ? 0x84CC_0005 : 0x88CC_0005)
                    .putInt(random.nextInt())
                    .put("MCPT\6\12sip:x@x.io".getBytes(US_ASCII));
        ByteBuffer message = new MonpWriter()
                .write(
                        random.nextBoolean()
                                ? new MonpMessage.Probe(fire)
                                : new MonpMessage.GroupAccept(fire, random.nextInt(0x10000), CallType.BASIC, stranger));
        return ByteBuffer.allocate(message.remaining()).put(message);
    }
}
