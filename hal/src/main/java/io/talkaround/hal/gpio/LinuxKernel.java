package io.talkaround.hal.gpio;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The C library's calls. The flags have these values on x86 and on ARM, 32-bit and 64-bit. */
@SuppressWarnings("ByteBufferBackingArray") // none is a slice
final class LinuxKernel implements Kernel {
    private static final int O_RDWR = 2, O_NOCTTY = 0x100, O_NONBLOCK = 0x800, O_CLOEXEC = 0x80000;
    private static final int IN_ATTRIB = 4, IN_MOVED_TO = 0x80, IN_CREATE = 0x100, IN_DELETE = 0x200;
    private static final int POLLIN = 1;

    // A size_t or an unsigned long travels in a register, and the kernel takes 32 bits of an ioctl's request, so an
    // int serves at either width.
    private static final class C {
        static {
            Native.register(C.class, Platform.C_LIBRARY_NAME);
        }

        static native int open(String path, int flags);

        static native int ioctl(int fd, int request, byte[] argument);

        static native int read(int fd, byte[] into, int length);

        static native int write(int fd, byte[] from, int length);

        static native int close(int fd);

        static native int eventfd(int initial, int flags);

        static native int inotify_init1(int flags);

        static native int inotify_add_watch(int fd, String path, int mask);

        static native int poll(int[] descriptors, int count, int timeoutMs);
    }

    /** Each struct pollfd as two little-endian words: the descriptor, then events and revents. */
    private int[] pollFds = new int[0];

    @Override
    public List<String> chipPaths() {
        return list("/dev", "gpiochip");
    }

    @Override
    public List<String> inputPaths() {
        return list("/dev/input", "event");
    }

    private static List<String> list(String folder, String stem) {
        String[] names = new File(folder).list((directory, name) -> name.matches(stem + "\\d+"));
        return names == null
                ? List.of()
                : Stream.of(names).sorted().map(name -> folder + "/" + name).toList();
    }

    @Override
    public @Nullable String inputName(String path) {
        try {
            return new String(
                    Files.readAllBytes(Path.of("/sys/class/input", new File(path).getName(), "device/name")), UTF_8);
        } catch (IOException unknown) {
            return null;
        }
    }

    @Override
    public int longBytes() {
        return Native.LONG_SIZE;
    }

    @Override
    public int openToRead(String path) {
        return result(C.open(path, O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    }

    @Override
    public int open(String path) {
        return result(C.open(path, O_RDWR | O_CLOEXEC));
    }

    @Override
    public int ioctl(int fd, int request, ByteBuffer argument) {
        return result(C.ioctl(fd, request, argument.array()));
    }

    @Override
    public int read(int fd, ByteBuffer into) {
        return result(C.read(fd, into.array(), into.capacity()));
    }

    @Override
    public int write(int fd, ByteBuffer from) {
        return result(C.write(fd, from.array(), from.capacity()));
    }

    @Override
    public void close(int fd) {
        C.close(fd);
    }

    @Override
    public int openWakeUp() {
        return result(C.eventfd(0, O_NONBLOCK | O_CLOEXEC));
    }

    @Override
    public int watchDevices() {
        int fd = result(C.inotify_init1(O_NONBLOCK | O_CLOEXEC));
        if (fd >= 0) C.inotify_add_watch(fd, "/dev", IN_CREATE | IN_DELETE);
        return fd;
    }

    @Override
    public void watchFolder(int watcher, String path) {
        C.inotify_add_watch(watcher, path, IN_CREATE | IN_DELETE | IN_ATTRIB | IN_MOVED_TO); // udev renames its links
    }

    @Override
    public void poll(int[] fds, boolean[] ready, int timeoutMs) {
        if (pollFds.length < 2 * fds.length) pollFds = new int[2 * fds.length];
        for (int i = 0; i < fds.length; i++) {
            pollFds[2 * i] = fds[i];
            pollFds[2 * i + 1] = POLLIN;
        }
        C.poll(pollFds, fds.length, timeoutMs); // if interrupted, nothing is ready
        for (int i = 0; i < fds.length; i++) ready[i] = pollFds[2 * i + 1] >>> 16 != 0;
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    private static int result(int returned) {
        return returned < 0 ? -Native.getLastError() : returned;
    }
}
