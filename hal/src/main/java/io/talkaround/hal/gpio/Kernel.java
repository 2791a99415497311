package io.talkaround.hal.gpio;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The system calls behind the panel. One that fails returns its errno, negated. Buffers are whole, and on the heap. */
public interface Kernel {
    int EPERM = 1, ENOENT = 2, EINTR = 4, EAGAIN = 11, EACCES = 13, EBUSY = 16, ENODEV = 19, EINVAL = 22, ENOTTY = 25;
    int FOREVER = -1;

    static Kernel linux() {
        return new LinuxKernel();
    }

    /** The paths /dev/gpiochipN. */
    List<String> chipPaths();

    /** The paths /dev/input/eventN. */
    List<String> inputPaths();

    /** Its name in sysfs, which anyone may read; null if that is not there. */
    @Nullable
    String inputName(String path);

    /** The size of C's long. */
    int longBytes();

    int open(String path);

    /** Its reads do not block. */
    int openToRead(String path);

    int ioctl(int fd, int request, ByteBuffer argument);

    int read(int fd, ByteBuffer into);

    int write(int fd, ByteBuffer from);

    void close(int fd);

    /** An eventfd. */
    int openWakeUp();

    /** A descriptor that is readable when a device has come or gone. */
    int watchDevices();

    /** Has that descriptor tell of this folder too, if it exists, and of changes to its files' permissions. */
    void watchFolder(int watcher, String path);

    /** Waits until one of the descriptors can be read or has failed, and says which. Negative ones are passed over. */
    void poll(int[] fds, boolean[] ready, int timeoutMs);

    /** CLOCK_MONOTONIC, which also stamps the edges. */
    long nanoTime();
}
