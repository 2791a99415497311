package io.talkaround.hal.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The C library's socket calls. Each returns -1 on failure, and {@link Native#getLastError} says why. */
final class Sockets {
    static final int SOCK_DGRAM_CLOEXEC = 2 | 0x80000;
    static final int MSG_DONTWAIT = 0x40;

    static {
        Native.register(Sockets.class, Platform.C_LIBRARY_NAME);
    }

    private Sockets() {}

    // A size_t and an nfds_t travel in a register, so a non-negative int serves for them on 32 and on 64 bits.
    static native int socket(int family, int type, int protocol);

    static native int bind(int socket, byte[] address, int length);

    static native int getsockname(int socket, byte[] address, int[] length);

    static native int setsockopt(int socket, int level, int option, int[] value, int length);

    static native int sendto(int socket, byte[] data, int length, int flags, byte[] address, int addressLength);

    static native int recv(int socket, byte[] data, int length, int flags);

    static native int poll(int[] descriptors, int count, int timeoutMs);

    /** A socket address of this family, to be filled in. */
    static ByteBuffer address(int family, byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder()).putShort((short) family);
    }
}
