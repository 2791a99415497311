package io.talkaround.hal.gpio;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.pi4j.io.exception.IOException;
import java.nio.ByteBuffer;

/** One requested line. The kernel applies its polarity, so here it is only active or not. Nothing allocates. */
final class Line {
    /** As many as the kernel queues for a line. */
    private static final int EVENTS = 16;

    private final Kernel kernel;
    private final ByteBuffer values = Uapi.struct(Uapi.VALUES_BYTES).putLong(Uapi.VALUES_MASK_AT, 1);
    private final ByteBuffer events = Uapi.struct(EVENTS * Uapi.EVENT_BYTES);
    private int fd;

    /** An output starts inactive. A refusal, like every later failure, is Pi4J's unchecked IOException. */
    Line(Kernel kernel, int chip, int offset, long flags) {
        this.kernel = kernel;
        ByteBuffer request = Uapi.struct(Uapi.REQUEST_BYTES)
                .putInt(Uapi.REQUEST_OFFSET_AT, offset)
                .put(Uapi.REQUEST_CONSUMER_AT, "talkaround".getBytes(US_ASCII))
                .putLong(Uapi.REQUEST_FLAGS_AT, flags)
                .putInt(Uapi.REQUEST_LINES_AT, 1);
        check(kernel.ioctl(chip, Uapi.GET_LINE, request));
        fd = request.getInt(Uapi.REQUEST_FD_AT);
    }

    int fd() {
        return fd;
    }

    boolean isActive() {
        check(kernel.ioctl(fd, Uapi.GET_VALUES, values));
        return (values.getLong(Uapi.VALUES_BITS_AT) & 1) != 0;
    }

    void set(boolean active) {
        check(kernel.ioctl(fd, Uapi.SET_VALUES, values.putLong(Uapi.VALUES_BITS_AT, active ? 1 : 0)));
    }

    /** Blocks unless poll has found the line ready. */
    void readEdges(Input.Edges to) {
        int length = kernel.read(fd, events);
        if (length != -Kernel.EINTR) check(length);
        for (int at = 0; at < length; at += Uapi.EVENT_BYTES) {
            to.onEdge(
                    events.getInt(at + Uapi.EVENT_ID_AT) == Uapi.BECAME_ACTIVE,
                    events.getLong(at + Uapi.EVENT_TIME_AT));
        }
    }

    void close() {
        if (fd >= 0) kernel.close(fd);
        fd = -1;
    }

    private static void check(int result) {
        if (result < 0) throw new IOException(Chip.cause(result));
    }
}
