package io.talkaround.hal.linux;

import io.talkaround.hal.HalException;
import java.nio.ByteOrder;

/** Tells, by rtnetlink, when any interface, address or route of this machine has changed. */
public final class NetworkChanges {
    private static final int AF_NETLINK = 16;
    private static final int LINKS_ADDRESSES_AND_ROUTES = 0x1 | 0x10 | 0x100 | 0x40 | 0x400;
    private static final int POLLIN = 1;

    private final int socket;
    private final int[] pollFd = new int[2];

    /** A message that is cut short still counts, and only that matters. */
    private final byte[] message = new byte[16];

    public NetworkChanges() throws HalException {
        socket = Sockets.socket(AF_NETLINK, Sockets.SOCK_DGRAM_CLOEXEC, 0);
        byte[] address = new byte[12];
        Sockets.address(AF_NETLINK, address).putInt(8, LINKS_ADDRESSES_AND_ROUTES);
        if (socket < 0 || Sockets.bind(socket, address, address.length) < 0) {
            throw new HalException("The network interfaces cannot be watched. Allow the radio AF_NETLINK sockets.");
        }
    }

    /** Whether something changed within the time; a negative time never ends. */
    public boolean await(int timeoutMs) {
        pollFd[0] = socket;
        pollFd[1] = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? POLLIN : POLLIN << 16;
        if (Sockets.poll(pollFd, 1, timeoutMs) <= 0) return false;
        int waiting;
        do {
            waiting = Sockets.recv(socket, message, message.length, Sockets.MSG_DONTWAIT);
        } while (waiting > 0);
        return true;
    }
}
