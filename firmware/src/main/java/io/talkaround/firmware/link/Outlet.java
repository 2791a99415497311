package io.talkaround.firmware.link;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.Octets;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Sends datagrams to one address, from the core. The socket is opened again after any trouble, as its interface may be new. */
public final class Outlet {
    private final InetSocketAddress to;
    private final String interfaceName;
    private final Traffic traffic;
    private InetSocketAddress scoped;
    private @Nullable Port port;

    /** The interface matters only for a multicast or link-local address. Any other is routed. */
    public Outlet(InetSocketAddress to, String interfaceName, Traffic traffic) {
        this.to = to;
        this.interfaceName = interfaceName;
        this.traffic = traffic;
        scoped = to;
    }

    /** Returns false if the socket had no room for it. Throws with the cause. */
    public boolean send(Octets payload) throws IOException {
        try {
            Port from = port == null ? open() : port;
            ByteBuffer datagram = ByteBuffer.wrap(payload.bytes());
            traffic.tap().onDatagram(from.local(), to, datagram);
            return from.send(datagram, scoped, 0);
        } catch (IOException | UnsupportedOperationException trouble) {
            if (port != null) port.close();
            port = null;
            throw new IOException(trouble.getMessage(), trouble);
        }
    }

    private Port open() throws IOException {
        InetAddress address = to.getAddress();
        Port opened = new Port(IpLiteral.parse(address instanceof Inet4Address ? "0.0.0.0" : "::")
                .orElseThrow());
        port = opened;
        if (!address.isMulticastAddress() && !(address instanceof Inet6Address && address.isLinkLocalAddress()))
            return opened;
        NetworkInterface device = NetworkInterface.getByName(Attachment.carrierOf(interfaceName));
        if (device == null)
            throw new IOException("there is no network interface '" + interfaceName + "' with an address");
        if (address.isMulticastAddress()) opened.channel().setOption(StandardSocketOptions.IP_MULTICAST_IF, device);
        scoped = new InetSocketAddress(new Attachment(device, address).scoped(address), to.getPort());
        return opened;
    }
}
