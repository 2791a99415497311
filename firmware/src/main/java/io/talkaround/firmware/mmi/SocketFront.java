package io.talkaround.firmware.mmi;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** {@code --mmi unix:PATH}. Every client gets every event; one that connects late first gets the state it missed. */
public final class SocketFront implements Front {
    static final int MAX_CLIENTS = 8;

    /** A client that takes nothing for so long is cut off, so that it cannot hold up the others. */
    private static final long PATIENCE_NS = 2_000_000_000L;

    private static final long RETRY_NS = 2_000_000;
    private static final Set<String> GREETING = Set.of("ready", "service");

    private record Input(Operator operator, CommandLines lines) {}

    private final Path path;
    private final ServerSocketChannel server;
    private final Selector selector;
    private final List<SocketChannel> listeners = new ArrayList<>();
    private final Map<String, ByteBuffer> greeting = new LinkedHashMap<>();

    public SocketFront(Path path) throws Failure {
        this.path = path;
        try {
            UnixDomainSocketAddress address = UnixDomainSocketAddress.of(path);
            removeIfStale(address);
            server = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address);
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-rw----"));
            selector = Selector.open();
            server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        } catch (IOException trouble) {
            throw Failure.badInput("The MMI socket " + path + " cannot be made: " + FileTrouble.cause(trouble)
                    + ". Give --mmi another path.");
        }
    }

    /** A radio that lost power leaves its socket behind. Anything else at the path is not ours to remove. */
    private static void removeIfStale(UnixDomainSocketAddress address) throws IOException {
        Path path = address.getPath();
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) return;
        int mode = (Integer) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS);
        if ((mode & 0xF000) != 0xC000) throw new FileAlreadyExistsException(path.toString());
        try {
            SocketChannel.open(address).close();
        } catch (ConnectException stale) {
            Files.delete(path);
            return;
        }
        throw new IOException("another program listens on it");
    }

    @Override
    public String name() {
        return "mmi";
    }

    @Override
    public void serve(Supplier<Operator> operators) {
        byte[] bytes = new byte[CommandLines.MAX_LINE_BYTES];
        try {
            while (true) {
                selector.select(key -> {
                    if (key.attachment() instanceof Input input) read(key, input, bytes);
                    else accept(operators.get());
                });
            }
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
    }

    private synchronized void accept(Operator operator) {
        try {
            SocketChannel client = server.accept();
            if (client == null) return;
            client.configureBlocking(false);
            if (listeners.size() >= MAX_CLIENTS) makeRoom();
            if (listeners.size() >= MAX_CLIENTS) {
                write(
                        client,
                        UTF_8.encode("{\"event\":\"error\",\"t\":0,\"message\":\"The MMI already has " + MAX_CLIENTS
                                + " clients.\"}\n"));
                client.close();
                return;
            }
            client.register(selector, SelectionKey.OP_READ, new Input(operator, new CommandLines(operator)));
            listeners.add(client);
            for (ByteBuffer missed : greeting.values()) write(client, missed);
        } catch (IOException gone) {
            // The client hung up before it was served.
        }
    }

    /** A client that has ended its input may still be listening, or may be gone: only a write would tell. */
    private void makeRoom() throws IOException {
        for (SocketChannel client : listeners) {
            SelectionKey key = client.keyFor(selector);
            if (key != null && key.isValid()) continue;
            listeners.remove(client);
            client.close();
            return;
        }
    }

    private void read(SelectionKey key, Input input, byte[] bytes) {
        try {
            int count = ((SocketChannel) key.channel()).read(ByteBuffer.wrap(bytes));
            input.lines.add(bytes, count);
            if (count >= 0) return;
            input.lines.endLine();
        } catch (IOException gone) {
            // Its last, unfinished line may be half a command.
        }
        input.operator.leave();
        endInput(key);
    }

    private synchronized void endInput(SelectionKey key) {
        key.cancel();
        SocketChannel client = (SocketChannel) key.channel();
        if (!listeners.contains(client)) hangUp(client);
    }

    @Override
    public synchronized void show(MmiEvent event, ByteBuffer json) {
        if (GREETING.contains(event.name()))
            greeting.put(event.name(), ByteBuffer.allocate(json.remaining()).put(json));
        for (int i = listeners.size() - 1; i >= 0; i--) {
            if (!write(listeners.get(i), json)) hangUp(listeners.remove(i));
        }
    }

    /** Leaves the channel for the reader to find ended, as commands may still wait in it. */
    private void hangUp(SocketChannel client) {
        try {
            SelectionKey key = client.keyFor(selector);
            if (key != null && key.attachment() instanceof Input input) input.operator.leave();
            if (key != null && key.isValid()) client.shutdownOutput();
            else client.close();
        } catch (IOException gone) {
            // It has hung up itself.
        }
    }

    private static boolean write(SocketChannel client, ByteBuffer json) {
        long sinceNs = System.nanoTime();
        try {
            for (client.write(json.rewind()); json.hasRemaining(); client.write(json)) {
                if (System.nanoTime() - sinceNs > PATIENCE_NS) return false;
                LockSupport.parkNanos(RETRY_NS);
            }
            return true;
        } catch (IOException gone) {
            return false;
        }
    }

    @Override
    public void close() {
        try {
            Files.deleteIfExists(path);
        } catch (IOException ignored) {
            // The next start removes it.
        }
    }
}
