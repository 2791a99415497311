package io.talkaround.hal.modem;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the network has given a bearer. */
public record Addressing(InetAddress address, @Nullable InetAddress gateway, List<InetAddress> nameServers, int mtu) {
    /** For a network that names none: it leaves room for the core network's tunnels (TS 23.060 annex C). */
    private static final int SAFE_MTU = 1358;

    private static final int MAX_MTU = 9000;

    /** From what a modem said, where anything may be missing or all zeros. Null if there is no address of this length. */
    public static @Nullable Addressing of(
            int length, byte[] address, byte[] gateway, byte[] firstServer, byte[] secondServer, int mtu) {
        InetAddress own = host(address, length);
        if (own == null) return null;
        List<InetAddress> servers = Stream.of(firstServer, secondServer)
                .map(server -> host(server, length))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        boolean fits = mtu >= (length == 4 ? 576 : 1280) && mtu <= MAX_MTU;
        return new Addressing(own, host(gateway, length), servers, fits ? mtu : SAFE_MTU);
    }

    private static @Nullable InetAddress host(byte[] octets, int length) {
        if (octets.length != length) return null;
        try {
            InetAddress host = InetAddress.getByAddress(octets);
            boolean isNone = host.isAnyLocalAddress() || host.isLoopbackAddress() || host.isMulticastAddress();
            return isNone || host.getAddress().length != length ? null : host;
        } catch (UnknownHostException wrongLength) {
            return null;
        }
    }
}
