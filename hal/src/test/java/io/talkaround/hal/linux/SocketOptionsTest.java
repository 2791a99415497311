package io.talkaround.hal.linux;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SocketOptionsTest {
    @Test
    void onlyTheIgnoredAddressAndPortAreDropped() throws IOException {
        try (DatagramSocket listener = bound("127.0.0.1", 0).socket();
                DatagramChannel ignored = bound("127.0.0.2", 0);
                DatagramChannel otherPort = bound("127.0.0.2", 0);
                DatagramChannel otherHost = bound("127.0.0.3", ignored.socket().getLocalPort())) {
            SocketOptions.ignoreSender(Set.of((InetSocketAddress) listener.getLocalSocketAddress()), (InetSocketAddress)
                    ignored.getLocalAddress());
            for (DatagramChannel sender : List.of(ignored, otherPort, otherHost))
                sender.send(ByteBuffer.allocate(3), listener.getLocalSocketAddress());
            listener.setSoTimeout(30_000);
            Set<Object> heard = new HashSet<>();
            for (int i = 0; i < 2; i++) {
                DatagramPacket packet = new DatagramPacket(new byte[9], 9);
                listener.receive(packet);
                assertThat(packet.getLength()).isEqualTo(3);
                heard.add(packet.getSocketAddress());
            }
            assertThat(heard).containsOnly(otherPort.getLocalAddress(), otherHost.getLocalAddress());
        }
    }

    private static DatagramChannel bound(String address, int port) throws IOException {
        return DatagramChannel.open(StandardProtocolFamily.INET).bind(new InetSocketAddress(address, port));
    }
}
