package io.talkaround.firmware.link;

import io.talkaround.hal.linux.SocketOptions;
import io.talkaround.protocol.common.IpLiteral;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/** One UDP socket, bound to a group's address or to the radio's own. */
final class Port {
    /** TS 24.379 10.2.1.1.1 and 11.2.1.1.1. */
    private static final int TIME_TO_LIVE = 255;

    private final InetSocketAddress local;
    private final DatagramChannel channel;
    private int trafficClass;

    /** @param shared whether other programs may bind the same address and port; a group's ports always are */
    Port(Attachment attachment, InetSocketAddress local, boolean shared) throws IOException {
        this.local = local;
        InetAddress address = attachment.scoped(local.getAddress());
        channel = DatagramChannel.open(familyOf(address));
        try {
            channel.setOption(StandardSocketOptions.SO_REUSEADDR, shared);
            channel.bind(new InetSocketAddress(address, local.getPort()));
            if (address.isMulticastAddress()) {
                channel.join(address, attachment.device());
            } else {
                channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, attachment.device());
                channel.setOption(StandardSocketOptions.IP_MULTICAST_TTL, TIME_TO_LIVE);
                SocketOptions.setHopLimit(local, TIME_TO_LIVE);
            }
        } catch (IOException trouble) {
            close();
            throw new IOException(explain(trouble), trouble);
        }
    }

    /** Any free port, for talking to a server. */
    Port(InetAddress address) throws IOException {
        channel = DatagramChannel.open(familyOf(address));
        try {
            channel.bind(new InetSocketAddress(address, 0)).configureBlocking(false);
            local = (InetSocketAddress) channel.getLocalAddress();
        } catch (IOException trouble) {
            close();
            throw new IOException(
                    "No UDP port can be opened on " + IpLiteral.format(address) + ": " + trouble.getMessage() + ".",
                    trouble);
        }
    }

    private static ProtocolFamily familyOf(InetAddress address) {
        return address instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6;
    }

    private String explain(IOException trouble) {
        String port = "UDP port " + local.getPort() + " on " + IpLiteral.format(local.getAddress());
        if (!String.valueOf(trouble.getMessage()).contains("in use")) {
            return port + " cannot be opened: " + trouble.getMessage()
                    + ". Check the addresses and ports in the codeplug.";
        }
        return port + " is in use. Stop the program that holds it ('ss -ulpn' shows which), or "
                + (local.getAddress().isMulticastAddress()
                        ? "give the group another port."
                        : "give each radio on this machine its own [direct] address.");
    }

    /** Java marks a socket and not a packet, which comes to the same while one thread does all the sending. */
    boolean send(ByteBuffer datagram, InetSocketAddress to, int wantedClass) throws IOException {
        if (wantedClass != trafficClass) channel.setOption(StandardSocketOptions.IP_TOS, wantedClass);
        trafficClass = wantedClass;
        channel.send(datagram, to);
        return !datagram.hasRemaining();
    }

    InetSocketAddress local() {
        return local;
    }

    DatagramChannel channel() {
        return channel;
    }

    void close() {
        try {
            channel.close();
        } catch (IOException ignored) {
            // A datagram socket holds nothing that could be lost, and its descriptor is gone either way.
        }
    }
}
