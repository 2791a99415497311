package io.talkaround.hil.labserver;

import io.talkaround.hil.Desk;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Transport;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.FirstHop;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.SpeechInput;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.onnetwork.NetworkClientBuilder;
import io.talkaround.protocol.onnetwork.OnNetworkClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The library's on-network client, on plain sockets of a program's own, calls a whole radio through the lab server. */
class LibraryClientTest extends LabTest implements SpeechInput, SpeechOutput {
    private static final byte[] FRAME = Arrays.copyOf(new byte[] {0x14}, 33);

    private final Map<DatagramChannel, Consumer<ByteBuffer>> readers = new ConcurrentHashMap<>();
    private final List<Event> told = new ArrayList<>();
    private Runnable opened = () -> {};
    private OnNetworkClient client;
    private int played;

    @Test
    void itIsHeardAndHears() throws Exception {
        startServer(1);
        RadioProcess bob = radio("bob", 2, "");
        awaitMode("network", bob);
        client = new NetworkClientBuilder(LoopbackNet.idOf("ann"), LabServer.PSI)
                .server(server.address().getHostString(), server.address().getPort(), Transport.UDP)
                .password("hydrant")
                .group("fire", "sip:fire@example.org")
                .build(Hop::new, Ports::new, this, this, notice -> told.add(notice.event()), () -> 0, new Random());
        client.setTime(System.nanoTime());
        client.start();
        runUntil(client::isInService);

        client.pressPtt();
        runUntil(() -> {
            client.onCapturedFrame(FRAME, FRAME.length, false);
            return bob.status().number("counters", "playout-played") > 0;
        });
        bob.await("floor-taken", talker("ann"));
        client.releasePtt();
        client.onCaptureEnded();
        runUntil(() -> told.contains(Event.FLOOR_IDLE));
        bob.send("ptt down");
        runUntil(() -> played > 0);

        client.switchOff();
        client.unregister();
        runUntil(() -> sip.stream().anyMatch(message -> "BYE".equals(message.method())));
    }

    @AfterEach
    void closeSockets() throws IOException {
        for (DatagramChannel channel : readers.keySet()) channel.close();
    }

    private void runUntil(Callable<Boolean> done) throws Exception {
        Desk.until("the client gets on", () -> {
            client.setTime(System.nanoTime());
            opened.run();
            opened = () -> {};
            ByteBuffer datagram = ByteBuffer.allocate(65_535);
            for (var reader : readers.entrySet()) {
                while (reader.getKey().isConnected() && reader.getKey().receive(datagram.clear()) != null)
                    reader.getValue().accept(datagram.flip());
            }
            client.runTimers();
            return done.call();
        });
    }

    private interface Io<T> {
        T get() throws IOException;
    }

    private static <T> T surely(Io<T> step) {
        try {
            return step.get();
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
    }

    private DatagramChannel open(Consumer<ByteBuffer> reader) {
        DatagramChannel channel = surely(() -> DatagramChannel.open().bind(new InetSocketAddress(desk.net.host(1), 0)));
        surely(() -> channel.configureBlocking(false));
        readers.put(channel, reader);
        return channel;
    }

    private final class Hop implements FirstHop {
        private final DatagramChannel channel;

        Hop(FirstHop.Listener agent) {
            channel = open(datagram -> {
                byte[] message = new byte[datagram.remaining()];
                datagram.get(message);
                agent.onMessage(message, this::send);
            });
            surely(() -> channel.connect(server.address()));
            opened = () -> agent.onOpen((InetSocketAddress) surely(channel::getLocalAddress));
        }

        @Override
        public void send(byte[] message) {
            surely(() -> channel.write(ByteBuffer.wrap(message)));
        }

        @Override
        public boolean hasMoved() {
            return false;
        }

        @Override
        public void close() {}
    }

    private final class Ports implements MediaChannel {
        private final InetAddress address;
        private final DatagramChannel speech, floor;

        Ports(InetAddress address, MediaReceiver receiver) {
            this.address = address;
            speech = open(receiver::onSpeech);
            floor = open(receiver::onFloorControl);
        }

        @Override
        public MediaAddress local() {
            return new MediaAddress(
                    address, speech.socket().getLocalPort(), floor.socket().getLocalPort());
        }

        @Override
        public void connect(InetSocketAddress speechTo, InetSocketAddress floorTo) {
            surely(() -> speech.connect(speechTo));
            surely(() -> floor.connect(floorTo));
        }

        @Override
        public void sendSpeech(ByteBuffer packet, CallType type) {
            surely(() -> speech.write(packet));
        }

        @Override
        public void sendFloorControl(ByteBuffer message, CallType type) {
            surely(() -> floor.write(message));
        }

        @Override
        public void keepAlive() {}

        @Override
        public void close() {}
    }

    @Override
    public void open(int mode) {}

    @Override
    public void setMode(int mode) {}

    @Override
    public void close() {}

    @Override
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length) {
        played++;
    }

    @Override
    public void endOfBurst(int ssrc) {}
}
