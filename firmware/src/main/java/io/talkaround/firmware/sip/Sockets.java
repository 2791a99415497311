package io.talkaround.firmware.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.firmware.pcap.Tap;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.hal.linux.Interfaces;
import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.host.FirstHop;
import io.talkaround.protocol.time.Timers;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.Security;
import java.util.regex.Pattern;

/** Dials with real sockets. Look-ups and TLS handshakes go to a worker of their own, where hanging harms nothing else. */
public final class Sockets implements FirstHop.Dialler {
    private static final int MAX_DATAGRAM = 65_507;
    private static final Pattern CREDENTIALS =
            Pattern.compile("(?i)\\n(?:Proxy-)?Authorization[ \\t]*:[^\\n]*+(?:\\n[ \\t][^\\n]*+)*+");

    /** Up to the token's own text. In one that is encrypted, an element comes there instead. */
    private static final Pattern ACCESS_TOKEN = Pattern.compile("(<mcptt-access-token[^>]*+><mcpttString>)([^<]*+)");

    final SipAccount account;
    final EventLoop loop;
    final Timers timers;
    final Worker slow;
    final Trust trust;
    final ByteBuffer datagram = ByteBuffer.allocate(MAX_DATAGRAM);
    boolean covered = true;
    private final Tap tap;
    private int attempts;
    private boolean knowsModem;

    public Sockets(SipAccount account, EventLoop loop, Timers timers, Worker slow, Tap tap) {
        this.account = account;
        this.loop = loop;
        this.timers = timers;
        this.slow = slow;
        this.tap = tap;
        trust = new Trust(account);
        // After an outage the name may mean another address, and a failure to find it says nothing.
        Security.setProperty("networkaddress.cache.ttl", "0");
        Security.setProperty("networkaddress.cache.negative.ttl", "0");
    }

    @Override
    public FirstHop dial(FirstHop.Listener listener) {
        return new SocketHop(this, listener, attempts++);
    }

    /** A modem that has coverage and no interface is simulated, and stands for every way. */
    @Override
    public void setCoverage(boolean now) {
        covered = now;
        if (now) knowsModem = Interfaces.SYSTEM.cellularInUse().isPresent();
    }

    @Override
    public boolean canAvoidModem() {
        return knowsModem;
    }

    /** Whatever carried it, the capture shows a message as one datagram in the clear, and without credentials or token. */
    void record(InetSocketAddress from, InetSocketAddress to, byte[] message) {
        if (tap.equals(Tap.NONE)) return;
        String text = new String(message, ISO_8859_1);
        int emptyLine = text.indexOf("\r\n\r\n");
        int headEnd = emptyLine < 0 ? text.length() : emptyLine + 2;
        byte[] shown = (CREDENTIALS.matcher(text.substring(0, headEnd)).replaceAll("")
                        + withoutToken(text.substring(headEnd)))
                .getBytes(ISO_8859_1);
        tap.onDatagram(from, to, ByteBuffer.wrap(shown, 0, Math.min(shown.length, MAX_DATAGRAM)));
    }

    /** The length stays, so that Content-Length holds. */
    private static String withoutToken(String body) {
        return ACCESS_TOKEN
                .matcher(body)
                .replaceAll(found -> "$1" + "*".repeat(found.group(2).length()));
    }

    static void close(Closeable socket) {
        try {
            socket.close();
        } catch (IOException ignored) {
            // The descriptor is gone either way.
        }
    }
}
