package io.talkaround.firmware.link;

import io.talkaround.firmware.pcap.Tap;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.media.rtp.RtpPacket;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every datagram passes here, to be counted and captured. For the core thread alone. */
public final class Traffic {
    /** About what a socket's buffer holds. A flood on one port then cannot starve the rest of the radio. */
    static final int READS_PER_CYCLE = 256;

    private static final int MAX_DATAGRAM = 65_535;

    // A floor message waits in the one while the speech that came before it passes through the other.
    final ByteBuffer signalling = ByteBuffer.allocateDirect(MAX_DATAGRAM);
    final ByteBuffer speech = ByteBuffer.allocateDirect(MAX_DATAGRAM);

    final ByteBuffer nothing = ByteBuffer.allocateDirect(0);

    private final ByteBuffer outgoing = ByteBuffer.allocateDirect(RtpPacket.MAX_OCTETS);
    private final Consumer<String> fault;
    private List<InetSocketAddress> own = List.of();
    private Tap tap = Tap.NONE;
    private boolean failing;
    private long sent;
    private long received;
    private long unsent;
    private long unexpected;

    public Traffic(Consumer<String> fault) {
        this.fault = fault;
    }

    public void tap(Tap observer) {
        tap = observer;
    }

    /** For SIP, which has sockets of its own. */
    public Tap tap() {
        return tap;
    }

    public Map<String, Long> counters() {
        return Map.of("sent", sent, "received", received, "unsent", unsent, "unexpected", unexpected);
    }

    /** Multicast loops back, as it must for other radios on this machine. */
    void ignoreCopiesFrom(List<Port> ports) {
        own = ports.stream().map(Port::local).toList();
    }

    void alsoIgnoreCopiesFrom(Port port) {
        own = Stream.concat(own.stream(), Stream.of(port.local())).distinct().toList();
    }

    void countUnexpected() {
        unexpected++;
    }

    /** With no port the datagram is lost. */
    void send(@Nullable Port from, InetSocketAddress to, ByteBuffer datagram, int trafficClass) {
        if (from == null) {
            unsent++;
            return;
        }
        tap.onDatagram(from.local(), to, datagram);
        try {
            if (from.send(inNativeMemory(datagram), to, trafficClass)) sent++;
            else unsent++;
            failing = false;
        } catch (IOException | UnsupportedAddressTypeException trouble) {
            unsent++;
            if (!failing) {
                fault.accept("Nothing can be sent to " + IpLiteral.format(to.getAddress()) + ": " + trouble.getMessage()
                        + ". Check the link.");
            }
            failing = true;
        }
    }

    /** The JDK would make the same copy, by way of a thread's cache of buffers and two calls into the JVM. */
    private ByteBuffer inNativeMemory(ByteBuffer datagram) {
        if (datagram.isDirect() || datagram.remaining() > outgoing.capacity()) return datagram;
        outgoing.clear();
        while (datagram.hasRemaining()) outgoing.put(datagram.get());
        return outgoing.flip();
    }

    /** The sender of the next datagram that is not a copy of one of ours; null if there is none. */
    @Nullable
    InetSocketAddress receive(@Nullable Port port, ByteBuffer into) {
        if (port == null) return null;
        try {
            while (port.channel().isOpen()) {
                InetSocketAddress from = (InetSocketAddress) port.channel().receive(into.clear());
                if (from == null) break;
                if (own.contains(from)) continue;
                received++;
                tap.onDatagram(from, port.local(), into.flip());
                return from;
            }
        } catch (IOException trouble) {
            fault.accept("UDP port " + port.local().getPort() + " cannot be read: " + trouble.getMessage() + ".");
        }
        return null;
    }
}
