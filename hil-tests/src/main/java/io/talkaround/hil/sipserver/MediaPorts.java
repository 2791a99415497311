package io.talkaround.hil.sipserver;

import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.Arrays;
import java.util.List;

/** The server's speech and floor control ports for one client. Every packet passes {@link #send} or {@link #receive}. */
public final class MediaPorts implements AutoCloseable {
    /** Called on the ports' own thread, with {@link Channel#SPEECH} or {@link Channel#FLOOR_CONTROL}. */
    public interface Receiver {
        void received(Channel channel, InetSocketAddress from, byte[] packet);
    }

    private final DatagramChannel speech = DatagramChannel.open();
    private final DatagramChannel floor = DatagramChannel.open();
    private final Selector selector = Selector.open();
    private final ByteBuffer buffer = ByteBuffer.allocate(2048);
    private final Receiver receiver;

    /** On free ports. */
    public MediaPorts(InetAddress address, Receiver receiver) throws IOException {
        this(address, new Ports(0, 0), receiver);
    }

    public MediaPorts(InetAddress address, Ports ports, Receiver receiver) throws IOException {
        this.receiver = receiver;
        for (Channel channel : List.of(Channel.SPEECH, Channel.FLOOR_CONTROL)) {
            port(channel)
                    .bind(new InetSocketAddress(address, ports.of(channel)))
                    .configureBlocking(false)
                    .register(selector, SelectionKey.OP_READ);
        }
        Thread thread = new Thread(this::listen, "server-media");
        thread.setDaemon(true);
        thread.start();
    }

    public InetSocketAddress address(Channel channel) {
        return (InetSocketAddress) port(channel).socket().getLocalSocketAddress();
    }

    /** False if the packet could not be sent. */
    public boolean send(Channel channel, InetSocketAddress to, byte[] packet) {
        try {
            return port(channel).send(ByteBuffer.wrap(packet), to) == packet.length;
        } catch (IOException unreachable) {
            return false;
        }
    }

    private boolean receive(Channel channel) throws IOException {
        if (!(port(channel).receive(buffer.clear()) instanceof InetSocketAddress from)) return false;
        byte[] packet = Arrays.copyOf(buffer.array(), buffer.position());
        // A talker's last speech left before its Floor Release, so it is handed on first.
        boolean more = channel == Channel.FLOOR_CONTROL;
        while (more) more = receive(Channel.SPEECH);
        receiver.received(channel, from, packet);
        return true;
    }

    private void listen() {
        try {
            while (selector.isOpen()) {
                selector.select();
                selector.selectedKeys().clear();
                if (!receive(Channel.FLOOR_CONTROL)) receive(Channel.SPEECH);
            }
        } catch (IOException | ClosedSelectorException closed) {
            close();
        }
    }

    private DatagramChannel port(Channel channel) {
        return channel == Channel.SPEECH ? speech : floor;
    }

    @Override
    public void close() {
        try (speech;
                floor) {
            selector.close();
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
    }
}
