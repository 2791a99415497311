package io.talkaround.hal.linux;

import java.io.File;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

/** Sets the time to live of a socket's unicast packets, for which Java has no option. */
public final class HopLimit {
    private static final int AF_INET = 2;
    private static final int AF_INET6 = 10;
    private static final int IPPROTO_IP = 0;
    private static final int IP_TTL = 2;
    private static final int IPPROTO_IPV6 = 41;
    private static final int IPV6_UNICAST_HOPS = 16;

    private HopLimit() {}

    /** Java does not tell a socket's descriptor either, so it is found by the address that it is bound to. */
    public static void set(InetSocketAddress bound, int hops) {
        byte[] wanted = bound.getAddress().getAddress();
        boolean v4 = wanted.length == 4;
        int at = v4 ? 4 : 8;
        for (String name : Objects.requireNonNullElse(new File("/proc/self/fd").list(), new String[0])) {
            int socket = Integer.parseInt(name);
            byte[] found = new byte[128];
            if (Sockets.getsockname(socket, found, new int[] {found.length}) == 0
                    && ByteBuffer.wrap(found).order(ByteOrder.nativeOrder()).getShort() == (v4 ? AF_INET : AF_INET6)
                    && ByteBuffer.wrap(found).getChar(2) == bound.getPort()
                    && Arrays.equals(found, at, at + wanted.length, wanted, 0, wanted.length)) {
                Sockets.setsockopt(
                        socket, v4 ? IPPROTO_IP : IPPROTO_IPV6, v4 ? IP_TTL : IPV6_UNICAST_HOPS, new int[] {hops}, 4);
            }
        }
    }
}
