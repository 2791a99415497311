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
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A one-way link between two groups' addresses. Its speech meets the same delays and losses in every run. */
final class Relay implements AutoCloseable {
    /**
     * Each packet of speech is delayed by anything up to {@code jitterMs}, so they may overtake each other.
     *
     * @param run how many packets are lost in a row, on average and on every port; 0 to lose speech alone, one by one
     */
    record Link(String name, int jitterMs, double loss, int run) {
        Link(String name, int jitterMs, double loss) {
            this(name, jitterMs, loss, 0);
        }

        /** Whether each next packet on that port is lost. The link is either good or bad (Gilbert). */
        BooleanSupplier losses(int port) {
            Random random = new Random(port);
            if (run == 0) return () -> port == LoopbackNet.SPEECH_PORT && random.nextDouble() < loss;
            boolean[] bad = {false};
            return () -> bad[0] = random.nextDouble() < (bad[0] ? 1 - 1.0 / run : loss / (1 - loss) / run);
        }
    }

    private static final int HOST = 200, IP_AND_UDP = 28;
    private static final long PERIOD_NS = 5_000_000_000L;

    private final Queue<Runnable> held = new ConcurrentLinkedQueue<>();
    private volatile boolean holds;

    private final List<DatagramChannel> channels = new ArrayList<>();
    private final ScheduledExecutorService later = Executors.newSingleThreadScheduledExecutor();
    private final Random random = new Random(40);
    private final DatagramChannel out;
    private final Map<Long, Integer> octetsByPeriod = new ConcurrentHashMap<>();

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
            new Thread(() -> listen(in, link.losses(port), pass), "relay").start();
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

    /** Of IP, lost or not, in the busiest five seconds. */
    double busiestKbps() {
        return 8e6 * octetsByPeriod.values().stream().max(Integer::compare).orElse(0) / PERIOD_NS;
    }

    private void listen(DatagramChannel in, BooleanSupplier lost, Consumer<ByteBuffer> pass) {
        try {
            while (true) {
                ByteBuffer packet = ByteBuffer.allocate(2048);
                // What a relay the other way has sent is not sent back.
                if (((InetSocketAddress) in.receive(packet)).getAddress().getAddress()[3] == (byte) HOST) continue;
                octetsByPeriod.merge(System.nanoTime() / PERIOD_NS, IP_AND_UDP + packet.position(), Integer::sum);
                if (lost.getAsBoolean()) continue;
                if (holds) held.add(() -> pass.accept(packet.flip()));
                else pass.accept(packet.flip());
            }
        } catch (IOException closed) {
            // The measurement is over.
        }
    }

    private void impair(ByteBuffer packet, InetSocketAddress to, Link link) {
        long delayUs = (long) (random.nextDouble() * link.jitterMs * 1000);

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
