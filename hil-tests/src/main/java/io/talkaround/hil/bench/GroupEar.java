package io.talkaround.hil.bench;

import io.talkaround.hil.process.LoopbackNet;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.function.Predicate;

/** Notes what is sent to one of the group's ports. */
final class GroupEar implements AutoCloseable {
    final Arrivals arrivals;
    private final DatagramChannel channel;

    GroupEar(LoopbackNet net, int port, String what, Predicate<ByteBuffer> wanted) throws IOException {
        arrivals = new Arrivals(what);
        channel = Datagrams.listening(net.multicast(), port);
        new Thread(() -> listen(wanted), what).start();
    }

    private void listen(Predicate<ByteBuffer> wanted) {
        ByteBuffer datagram = ByteBuffer.allocateDirect(2048);
        try {
            while (true) {
                channel.receive(datagram.clear());
                if (wanted.test(datagram.flip())) arrivals.note();
            }
        } catch (IOException closed) {
            // The measurement is over.
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
