package io.talkaround.hil.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A one-way link between two groups' addresses. Its speech meets the same delays and losses in every run. */
final class Relay implements AutoCloseable {
    /** Each packet is delayed by anything up to {@code jitterMs}, so they may overtake each other. */
    record Link(String name, int jitterMs, double loss) {}

    private static final int HOST = 200;

    private final Queue<Runnable> held = new ConcurrentLinkedQueue<>();
    private volatile boolean holds;

    private final List<DatagramChannel> channels = new ArrayList<>();
    private final ScheduledExecutorService later = Executors.newSingleThreadScheduledExecutor();
    private final Random random = new Random(40);
    private final DatagramChannel out;

    Relay(LoopbackNet from, LoopbackNet to, Link link) throws IOException {
        out = Datagrams.listening(to.host(HOST), 0);
        channels.add(out);
        for (int port : List.of(MonpMessage.PORT, LoopbackNet.FLOOR_PORT, LoopbackNet.SPEECH_PORT)) {
            DatagramChannel in = Datagrams.listening(from.multicast(), port);
            channels.add(in);
            InetSocketAddress target = new InetSocketAddress(to.multicast(), port);
            Consumer<ByteBuffer> pass = port == LoopbackNet.SPEECH_PORT
                    ? packet -> impair(packet, target, link)
                    : packet -> send(
                            ISO_8859_1.encode(
                                    ISO_8859_1.decode(packet).toString().replace(from.multicast(), to.multicast())),
                            target);
            new Thread(() -> listen(in, pass), "relay").start();
        }
    }

    /** From now on every packet waits for the next beacon, as at a Wi-Fi access point while a station sleeps. */
    void holdUntilBeacons(int everyMs) {
        holds = true;
        Runnable beacon = () -> {
            for (int waiting = held.size(); waiting > 0; waiting--)
                held.remove().run();
        };
        Future<?> unused = later.scheduleAtFixedRate(beacon, everyMs, everyMs, TimeUnit.MILLISECONDS);
    }

    private void listen(DatagramChannel in, Consumer<ByteBuffer> pass) {
        try {
            while (true) {
                ByteBuffer packet = ByteBuffer.allocate(2048);
                // What a relay the other way has sent is not sent back.
                if (((InetSocketAddress) in.receive(packet)).getAddress().getAddress()[3] == (byte) HOST) continue;
                if (holds) held.add(() -> pass.accept(packet.flip()));
                else pass.accept(packet.flip());
            }
        } catch (IOException closed) {
            // The measurement is over.
        }
    }

    private void impair(ByteBuffer packet, InetSocketAddress to, Link link) {
        long delayUs = (long) (random.nextDouble() * link.jitterMs * 1000);
        if (random.nextDouble() < link.loss) return;
        if (delayUs == 0) {
            send(packet, to);
        } else if (!later.isShutdown()) {
            Future<?> unused = later.schedule(() -> send(packet, to), delayUs, TimeUnit.MICROSECONDS);
        }
    }

    private void send(ByteBuffer packet, InetSocketAddress to) {
        try {
            out.send(packet, to);
        } catch (IOException closed) {
            // The measurement is over.
        }
    }

    @Override
    public void close() throws IOException {
        for (DatagramChannel channel : channels) channel.close();
        later.shutdownNow();
    }
}
