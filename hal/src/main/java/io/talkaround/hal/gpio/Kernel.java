package io.talkaround.hal.gpio;

import java.nio.ByteBuffer;
import java.util.List;

/** The system calls behind GPIO. One that fails returns its errno, negated. Buffers are whole, and on the heap. */
public interface Kernel {
    int EINTR = 4, EAGAIN = 11, EACCES = 13, EBUSY = 16, ENODEV = 19;
    int FOREVER = -1;

    static Kernel linux() {
        return new LinuxKernel();
    }

    /** The paths /dev/gpiochipN. */
    List<String> chipPaths();

    int open(String path);

    int ioctl(int fd, int request, ByteBuffer argument);

    int read(int fd, ByteBuffer into);

    int write(int fd, ByteBuffer from);

    void close(int fd);

    /** An eventfd. */
    int openWakeUp();

    /** A descriptor that is readable when a device has come or gone. */
    int watchDevices();

    /** Waits until one of the descriptors can be read or has failed, and says which. Negative ones are passed over. */
    void poll(int[] fds, boolean[] ready, int timeoutMs);

    /** CLOCK_MONOTONIC, which also stamps the edges. */
    long nanoTime();
}
