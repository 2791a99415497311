package io.talkaround.hal.wire;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import io.talkaround.hal.HalException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** A character device that is no tty, such as /dev/cdc-wdm0, which jSerialComm cannot open. */
public final class DeviceWire implements Wire {
    private static final int O_RDWR_NOCTTY_NONBLOCK_CLOEXEC = 0x2 | 0x100 | 0x800 | 0x80000;
    private static final int LOCK_EXCLUSIVE_NOW = 2 | 4;
    private static final short POLLIN = 1;
    private static final int EAGAIN = 11;

    private static final class Libc {
        static {
            Native.register(Libc.class, Platform.C_LIBRARY_NAME);
        }

        static native int open(String path, int flags);

        static native int flock(int descriptor, int operation);

        static native int poll(byte[] descriptors, int count, int timeoutMs);

        static native int read(int descriptor, byte[] into, int length);

        static native int write(int descriptor, byte[] octets, int length);

        static native int close(int descriptor);
    }

    private final Path path;
    private final Pulse pulse;
    private final int descriptor;
    private final byte[] pollFd = new byte[8];

    public DeviceWire(Path path, Pulse pulse) throws HalException {
        this.path = path;
        this.pulse = pulse;
        descriptor = Libc.open(DevicePath.resolve(path), O_RDWR_NOCTTY_NONBLOCK_CLOEXEC);
        if (descriptor < 0) throw DevicePath.willNotOpen(path);
        if (Libc.flock(descriptor, LOCK_EXCLUSIVE_NOW) < 0) {
            close();
            throw DevicePath.willNotOpen(path);
        }
        ByteBuffer.wrap(pollFd)
                .order(ByteOrder.nativeOrder())
                .putInt(descriptor)
                .putShort(POLLIN);
    }

    @Override
    public int read(byte[] into, long timeoutMs) throws HalException {
        if (Libc.poll(pollFd, 1, pulse.beforeRead(timeoutMs)) <= 0) return 0;
        int count = Libc.read(descriptor, into, into.length);
        if (count < 0 && Native.getLastError() == EAGAIN) return 0;
        if (count <= 0) throw DevicePath.gone(path);
        return count;
    }

    @Override
    public void write(byte[] octets) throws HalException {
        // cdc-wdm takes one frame at a time, and is busy until the modem has fetched it.
        for (int tries = 0; tries < 100; tries++) {
            int count = Libc.write(descriptor, octets, octets.length);
            if (count == octets.length) return;
            if (count >= 0 || Native.getLastError() != EAGAIN) break;
            LockSupport.parkNanos(2_000_000);
        }
        throw DevicePath.gone(path);
    }

    @Override
    public void close() {
        Libc.close(descriptor);
    }
}
