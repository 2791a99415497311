package io.talkaround.firmware.sip;

import io.talkaround.protocol.onnetwork.sip.message.Framer;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import org.jspecify.annotations.Nullable;

/** One TCP connection, with or without TLS, that never blocks. */
final class Connection implements Closeable {
    private static final int READ_OCTETS = 32 * 1024;
    private static final int MAX_UNSENT = 1024 * 1024;

    private final Sockets sockets;
    private final SocketChannel channel;
    private final InetSocketAddress local;
    private final InetSocketAddress peer;
    private final SelectionKey key;
    private final @Nullable Tls tls;
    private final Framer framer;
    private final Runnable onOpen;
    private final Consumer<IOException> onFailed;
    private final ByteBuffer in = ByteBuffer.allocate(READ_OCTETS);
    private final Deque<ByteBuffer> unsent = new ArrayDeque<>();
    private Consumer<byte[]> detour = message -> {};
    private boolean open;

    Connection(
            Sockets sockets,
            SocketChannel channel,
            @Nullable SSLEngine engine,
            Runnable onOpen,
            BiConsumer<byte[], Consumer<byte[]>> onMessage,
            Consumer<IOException> onFailed)
            throws IOException {
        this.sockets = sockets;
        this.channel = channel;
        this.onOpen = onOpen;
        this.onFailed = onFailed;
        local = (InetSocketAddress) channel.getLocalAddress();
        peer = (InetSocketAddress) channel.getRemoteAddress();
        framer = new Framer(message -> {
            if (isClosed()) return;
            sockets.record(peer, local, message);
            onMessage.accept(message, this::send);
        });
        tls = engine == null ? null : new Tls(engine, sockets, framer::feed, unsent::add, this::onReady);
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        key = sockets.loop.watch(
                channel.isConnected() ? SelectionKey.OP_WRITE : SelectionKey.OP_CONNECT, this::onReady, channel);
    }

    /** Where a response goes if the connection of its request has closed (RFC 3261 18.2.2). */
    Connection orElse(Consumer<byte[]> other) {
        detour = other;
        return this;
    }

    void send(byte[] message) {
        if (isClosed()) {
            detour.accept(message);
            return;
        }
        sockets.record(local, peer, message);
        try {
            if (tls == null) unsent.add(ByteBuffer.wrap(message));
            else tls.send(message);
            flush();
        } catch (IOException trouble) {
            fail(trouble);
        }
    }

    private void onReady() {
        if (isClosed()) return;
        try {
            if (!channel.finishConnect()) return;
            boolean ended = channel.read(in) < 0;
            try {
                if (tls == null) framer.feed(in.flip());
                else tls.advance(in.flip());
            } finally {
                in.compact();
            }
            if (ended && (tls == null || !tls.isBusy())) throw new EOFException();
            flush();
            if (open || isClosed() || (tls != null && !tls.isEstablished())) return;
            open = true;
            onOpen.run();
        } catch (IOException trouble) {
            fail(trouble);
        }
    }

    private void flush() throws IOException {
        if (isClosed()) return;
        while (!unsent.isEmpty()) {
            channel.write(unsent.element());
            if (unsent.element().hasRemaining()) break;
            unsent.remove();
        }
        if (unsent.stream().mapToInt(ByteBuffer::remaining).sum() > MAX_UNSENT)
            throw new IOException("it has stopped reading");
        int reading = tls != null && tls.isBusy() ? 0 : SelectionKey.OP_READ;
        key.interestOps(reading | (unsent.isEmpty() ? 0 : SelectionKey.OP_WRITE));
    }

    private void fail(IOException trouble) {
        close();
        onFailed.accept(trouble);
    }

    boolean isClosed() {
        return !channel.isOpen();
    }

    @Override
    public void close() {
        Sockets.close(channel);
    }
}
