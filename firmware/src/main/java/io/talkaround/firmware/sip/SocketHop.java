package io.talkaround.firmware.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.hal.linux.Interfaces;
import io.talkaround.protocol.common.Transport;
import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.host.FirstHop;
import io.talkaround.protocol.time.Timer;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.BindException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Resolves the server, binds the address that leads to it, and takes messages from nobody else. */
final class SocketHop implements FirstHop {
    private static final int MAX_ACCEPTED = 4;
    private static final int READS_PER_CYCLE = 16;
    private static final Pattern TOP_VIA = Pattern.compile("(?i)\\n(?:Via|v)[ \\t]*+:([^;,\\r\\n]*+)([^,\\r\\n]*+)");
    private static final Pattern PORT = Pattern.compile(":\\s*+(\\d{1,5})\\s*+$");

    private final Sockets sockets;
    private final SipAccount account;
    private final Listener listener;
    private final Timer connecting;
    private final List<Closeable> owned = new ArrayList<>();
    private final Deque<Connection> accepted = new ArrayDeque<>();
    private Consumer<byte[]> out = message -> {};
    private @Nullable InetSocketAddress server;
    private @Nullable InetSocketAddress local;
    private boolean throughModem;
    private volatile boolean closed;

    SocketHop(Sockets sockets, Listener listener, int attempt) {
        this.sockets = sockets;
        this.listener = listener;
        account = sockets.account;
        connecting = sockets.timers.timer(
                "SIP connect",
                account.answerWithin().plusSeconds(account.transport() == Transport.TLS ? 5 : 0),
                () -> fail("The server does not take the connection.", false));
        if (!sockets.slow.submit(() -> prepare(attempt))) fail("The name server does not answer.", false);
    }

    /** On the worker. Each attempt takes the next of the server's addresses. */
    private void prepare(int attempt) {
        if (closed) return;
        try {
            InetAddress own = account.address();
            List<InetAddress> found = Arrays.stream(InetAddress.getAllByName(account.host()))
                    .filter(address ->
                            own == null || (own instanceof Inet4Address) == (address instanceof Inet4Address))
                    .toList();
            if (found.isEmpty()) throw new UnknownHostException();
            InetSocketAddress chosen =
                    new InetSocketAddress(found.get(Math.floorMod(attempt, found.size())), account.port());
            SSLEngine engine = account.transport() == Transport.TLS ? sockets.trust.newEngine() : null;
            sockets.loop.postSurely(() -> open(chosen, engine));
        } catch (UnknownHostException unknown) {
            sockets.loop.postSurely(() -> fail("No address can be found for " + account.host() + ".", false));
        } catch (IOException trouble) {
            sockets.loop.postSurely(() -> fail(String.valueOf(trouble.getMessage()), true));
        }
    }

    private void open(InetSocketAddress chosen, @Nullable SSLEngine engine) {
        if (closed) return;
        server = chosen;
        try {
            InetSocketAddress own = new InetSocketAddress(addressToward(chosen), account.localPort());
            throughModem = Interfaces.SYSTEM.isCellular(own.getAddress());
            if (lacksCoverage()) fail(NO_COVERAGE, false);
            else if (account.transport() == Transport.UDP) openDatagrams(own, chosen);
            else openStream(own, chosen, engine);
        } catch (IOException trouble) {
            fail(trouble);
        }
    }

    /** Connecting a datagram socket sends nothing: it only asks the routing table. */
    private InetAddress addressToward(InetSocketAddress peer) throws IOException {
        try (DatagramChannel probe = DatagramChannel.open()) {
            if (account.address() != null) probe.bind(new InetSocketAddress(account.address(), 0));
            return ((InetSocketAddress) probe.connect(peer).getLocalAddress()).getAddress();
        }
    }

    /** A connected socket learns of ICMP refusals, but hears one port only. A second hears the server's other ports. */
    private void openDatagrams(InetSocketAddress own, InetSocketAddress peer) throws IOException {
        DatagramChannel channel = DatagramChannel.open();
        owned.add(channel);
        InetSocketAddress bound =
                (InetSocketAddress) channel.bind(own).connect(peer).getLocalAddress();
        out = message -> {
            sockets.record(bound, peer, message);
            try {
                channel.write(ByteBuffer.wrap(message));
            } catch (IOException trouble) {
                fail(trouble);
            }
        };
        sockets.loop.watch(EventLoop.Turn.CALL_CONTROL, () -> read(channel, bound, peer), channel);
        DatagramChannel side = DatagramChannel.open();
        owned.add(side);
        // The port is shared for this one bind, so that another program still finds it in use.
        channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
        side.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                .bind(bound)
                .setOption(StandardSocketOptions.SO_REUSEADDR, false);
        channel.setOption(StandardSocketOptions.SO_REUSEADDR, false);
        sockets.loop.watch(EventLoop.Turn.CALL_CONTROL, () -> read(side, bound, peer), side);
        onOpen(bound);
    }

    private void read(DatagramChannel channel, InetSocketAddress bound, InetSocketAddress peer) {
        try {
            for (int i = 0; i < READS_PER_CYCLE && !closed; i++) {
                InetSocketAddress from = (InetSocketAddress) channel.receive(sockets.datagram.clear());
                if (from == null) return;
                if (!from.getAddress().equals(peer.getAddress())) continue;
                byte[] message = new byte[sockets.datagram.flip().remaining()];
                sockets.datagram.get(message);
                sockets.record(from, bound, message);
                listener.onMessage(
                        message,
                        from.equals(peer) ? this::send : wayBack(channel, bound, returnAddress(message, from, peer)));
            }
        } catch (IOException trouble) {
            fail(trouble);
        }
    }

    /** The port in the Via, unless that asks for the one that the request came from (RFC 3261 18.2.2, RFC 3581). */
    private static InetSocketAddress returnAddress(byte[] request, InetSocketAddress from, InetSocketAddress server) {
        Matcher via = TOP_VIA.matcher(new String(request, ISO_8859_1));
        if (!via.find() || via.group(2).toLowerCase(Locale.ROOT).contains("rport")) return from;
        Matcher digits = PORT.matcher(via.group(1));
        int port = digits.find() ? Integer.parseInt(digits.group(1)) : 0;
        return port == 0 || port > 0xFFFF ? server : new InetSocketAddress(from.getAddress(), port);
    }

    private Consumer<byte[]> wayBack(DatagramChannel channel, InetSocketAddress bound, InetSocketAddress to) {
        return response -> {
            sockets.record(bound, to, response);
            try {
                channel.send(ByteBuffer.wrap(response), to);
            } catch (IOException trouble) {
                fail(trouble);
            }
        };
    }

    /** The connection leaves from the port in the Contact, so that a server finds it there and need not open another. */
    private void openStream(InetSocketAddress own, InetSocketAddress peer, @Nullable SSLEngine engine)
            throws IOException {
        SocketChannel channel = SocketChannel.open();
        owned.add(channel);
        channel.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(own).configureBlocking(false);
        InetSocketAddress bound = (InetSocketAddress) channel.getLocalAddress();
        if (engine == null) {
            ServerSocketChannel door = ServerSocketChannel.open();
            owned.add(door);
            door.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(bound);
            sockets.loop.watch(SelectionKey.OP_ACCEPT, () -> accept(door, peer.getAddress()), door);
        }
        // No TIME_WAIT, which would keep a radio with a fixed port from coming back.
        channel.setOption(StandardSocketOptions.SO_LINGER, 0).connect(peer);
        connecting.start();
        Connection connection =
                new Connection(sockets, channel, engine, () -> onOpen(bound), listener::onMessage, this::fail);
        owned.add(connection);
        out = connection::send;
    }

    private void accept(ServerSocketChannel door, InetAddress expected) {
        if (closed) return;
        try {
            SocketChannel channel = door.accept();
            if (channel == null) return;
            if (!expected.equals(channel.socket().getInetAddress())) {
                channel.close();
                return;
            }
            accepted.removeIf(Connection::isClosed);
            if (accepted.size() == MAX_ACCEPTED) accepted.remove().close();
            accepted.add(new Connection(sockets, channel, null, () -> {}, listener::onMessage, trouble -> {})
                    .orElse(this::send));
        } catch (IOException trouble) {
            fail(trouble);
        }
    }

    private void onOpen(InetSocketAddress bound) {
        connecting.stop();
        local = bound;
        listener.onOpen(bound);
    }

    @Override
    public void send(byte[] message) {
        if (!closed) out.accept(message);
    }

    @Override
    public boolean hasMoved() {
        try {
            return server != null && local != null && !addressToward(server).equals(local.getAddress());
        } catch (IOException noRoute) {
            return true;
        }
    }

    @Override
    public boolean lacksCoverage() {
        return throughModem && !sockets.covered;
    }

    private void fail(IOException trouble) {
        if (trouble instanceof EOFException) fail("The server has closed the connection.", false);
        else if (trouble instanceof PortUnreachableException) fail("Nothing listens at the server's port.", false);
        else if (trouble instanceof SSLException tls && local == null) fail(Trust.explain(tls), true);
        else if (trouble instanceof BindException
                && String.valueOf(trouble.getMessage()).contains("in use"))
            fail(
                    "SIP port " + account.localPort() + " is in use. Give [network] another port.",
                    account.localPort() != 0);
        else fail("The server cannot be reached: " + trouble.getMessage() + ".", false);
    }

    private void fail(String why, boolean lasting) {
        if (closed) return;
        close();
        listener.onFailed(why, lasting);
    }

    @Override
    public void close() {
        closed = true;
        connecting.stop();
        owned.forEach(Sockets::close);
        accepted.forEach(Connection::close);
    }
}
