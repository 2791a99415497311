package io.talkaround.flash.boot;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;

/** Either end of sd_notify(3). The JDK has no Unix datagram sockets. */
final class NotifySocket {
    private static final short AF_UNIX = 1;
    private static final int SOCK_DGRAM_CLOEXEC = 2 | 0x80000;
    private static final int MSG_DONTWAIT = 0x40;

    static {
        Native.register(NotifySocket.class, Platform.C_LIBRARY_NAME);
    }

    private final int descriptor = socket(AF_UNIX, SOCK_DGRAM_CLOEXEC, 0);
    private final byte[] address;

    NotifySocket(String path) {
        byte[] name = path.replaceFirst("^@", "\0").getBytes(UTF_8);
        address = new byte[2 + name.length];
        ByteBuffer.wrap(address)
                .order(ByteOrder.nativeOrder())
                .putShort(AF_UNIX)
                .put(name);
    }

    static NotifySocket listeningAt(Path path) throws IOException {
        Files.deleteIfExists(path);
        NotifySocket made = new NotifySocket(path.toString());
        if (bind(made.descriptor, made.address, made.address.length) == 0) return made;
        throw new IOException(
                "the socket " + path + " cannot be made; give --mmi a shorter path, in a folder that can be written");
    }

    void send(String assignment) {
        byte[] message = assignment.getBytes(UTF_8);
        sendto(descriptor, message, message.length, MSG_DONTWAIT, address, address.length);
    }

    /** Waits for the next. */
    String receive() {
        byte[] message = new byte[1024];
        return new String(message, 0, Math.max(0, recv(descriptor, message, message.length, 0)), UTF_8);
    }

    private static native int socket(int family, int type, int protocol);

    private static native int bind(int socket, byte[] address, int length);

    private static native int sendto(int socket, byte[] data, int length, int flags, byte[] address, int addressLength);

    private static native int recv(int socket, byte[] data, int length, int flags);
}
