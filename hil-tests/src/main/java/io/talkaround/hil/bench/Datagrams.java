package io.talkaround.hil.bench;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;

/** Sockets on the loopback interface. */
final class Datagrams {
    private Datagrams() {}

    static DatagramChannel listening(String address, int port) throws IOException {
        InetSocketAddress at = new InetSocketAddress(address, port);
        DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)
                .setOption(StandardSocketOptions.SO_REUSEADDR, true)
                .bind(at);
        NetworkInterface loopback = NetworkInterface.getByName("lo");
        if (at.getAddress().isMulticastAddress()) channel.join(at.getAddress(), loopback);
        return channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, loopback);
    }
}
