package io.talkaround.hal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.hal.gpio.Kernel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Pattern;

/** One /dev/input/eventN, for one thread. A call that fails returns its errno, negated. Reading allocates nothing. */
public final class EventNode {
    // linux/input.h. A bitmap's bytes are in the same order at either width on a little-endian machine.
    private static final int NAME_BYTES = 256, BITMAP_BYTES = 96, ABS_INFO_BYTES = 24;
    private static final int EVIOCGNAME = 0x81004506, EVIOCGKEY = 0x80604518, EVIOCGBIT = 0x80604520;
    private static final int EVIOCGABS = 0x80184540, EVIOCGRAB = 0x40044590, EVIOCSCLOCKID = 0x400445A0;
    private static final int EV_SYN = 0, EV_KEY = 1, EV_REL = 2, EV_ABS = 3, SYN_REPORT = 0, SYN_DROPPED = 3;
    private static final int KEY_A = 30, KEY_Z = 44, KEY_SPACE = 57, BTN_LEFT = 0x110, BTN_TOUCH = 0x14A;
    private static final int REPEAT = 2, CLOCK_MONOTONIC = 1, EVENTS = 64, READS_A_TURN = 32;
    private static final Pattern PEDAL = Pattern.compile("(?i)foot|pedal|\\bptt\\b");

    public interface Listener {
        /** {@link #isDown} has changed for it. */
        void onKey(int key, long timeNs);

        void onTurn(int axis, int counts, long timeNs);
    }

    public final String path;
    private final Kernel kernel;
    private final int longBytes;
    private final ByteBuffer events;
    private final ByteBuffer keys = struct(BITMAP_BYTES);
    private final ByteBuffer relative = struct(BITMAP_BYTES);
    private final ByteBuffer absolute = struct(BITMAP_BYTES);
    private final ByteBuffer down = struct(BITMAP_BYTES);
    private final ByteBuffer axis = struct(ABS_INFO_BYTES);
    private final ByteBuffer one = struct(Integer.BYTES).putInt(0, CLOCK_MONOTONIC);
    private int fd = -1;
    private String name = "";
    private boolean dropping;
    private boolean grabbed;

    public EventNode(Kernel kernel, String path) {
        this.kernel = kernel;
        this.path = path;
        longBytes = kernel.longBytes();
        events = struct(EVENTS * eventBytes());
    }

    /** An event starts with seconds and microseconds, each a long, whatever the width of time_t. */
    private int eventBytes() {
        return 2 * longBytes + 8;
    }

    public int open() {
        fd = kernel.openToRead(path);
        if (fd < 0) return fd;
        ByteBuffer text = struct(NAME_BYTES);
        kernel.ioctl(fd, EVIOCGNAME, text); // a device need not have one
        name = UTF_8.decode(text).toString().trim();
        int result = kernel.ioctl(fd, EVIOCSCLOCKID, one);
        if (result >= 0) result = kernel.ioctl(fd, EVIOCGBIT + EV_KEY, keys);
        if (result >= 0) result = kernel.ioctl(fd, EVIOCGBIT + EV_REL, relative);
        if (result >= 0) result = kernel.ioctl(fd, EVIOCGBIT + EV_ABS, absolute);
        if (result >= 0) result = readKeys();
        if (result < 0) close();
        return result;
    }

    public int fd() {
        return fd;
    }

    public String name() {
        return name;
    }

    public boolean has(Code code) {
        return code.kind() == Code.Kind.KEY ? bit(keys, code.number()) : isRelative(code) || isAbsolute(code);
    }

    private boolean isRelative(Code code) {
        return code.kind() != Code.Kind.ABSOLUTE && bit(relative, code.number());
    }

    public boolean isAbsolute(Code code) {
        return code.kind() != Code.Kind.RELATIVE && !isRelative(code) && bit(absolute, code.number());
    }

    /** Most foot switches do, since they can be set to send any key. */
    public boolean claimsLetters() {
        return bit(keys, KEY_A) && bit(keys, KEY_Z) && bit(keys, KEY_SPACE);
    }

    /** Whether it may be what the user types or points with. Only its name tells a foot switch from a keyboard. */
    public boolean mayBeInDailyUse() {
        return (claimsLetters() || bit(keys, BTN_LEFT) || bit(keys, BTN_TOUCH))
                && !PEDAL.matcher(name).find();
    }

    /** Keeps its events from all other programs, once no key is down: they would never see that key's release. */
    public int grab() {
        if (grabbed) return 0;
        for (int at = 0; at < BITMAP_BYTES; at += Long.BYTES) if (down.getLong(at) != 0) return 0;
        int result = kernel.ioctl(fd, EVIOCGRAB, one); // any argument but null grabs
        grabbed = result >= 0;
        return result;
    }

    /** Hands over what is queued. After an overflow the rest of that packet is void, and {@link #readKeys} tells. */
    public int readEvents(Listener to, long nowNs) {
        for (int reads = 0; reads < READS_A_TURN; reads++) {
            int length = kernel.read(fd, events);
            if (length < 0) return length == -Kernel.EAGAIN || length == -Kernel.EINTR ? 0 : length;
            for (int at = 0; at < length; at += eventBytes()) deliver(at, to, nowNs);
            if (length < events.capacity()) break;
        }
        return 0;
    }

    private void deliver(int at, Listener to, long nowNs) {
        long timeNs = Math.min(nowNs, longAt(at) * 1_000_000_000 + longAt(at + longBytes) * 1000);
        int body = at + 2 * longBytes;
        int type = events.getChar(body), code = events.getChar(body + 2), value = events.getInt(body + 4);
        if (type == EV_SYN) dropping = code == SYN_DROPPED || (dropping && code != SYN_REPORT);
        if (dropping) return;
        if (type == EV_REL) to.onTurn(code, value, timeNs);
        if (type == EV_KEY && value != REPEAT && code <= Code.LAST_KEY) {
            int others = down.get(code / 8) & ~(1 << code % 8);
            down.put(code / 8, (byte) (value == 0 ? others : others | 1 << code % 8));
            to.onKey(code, timeNs);
        }
    }

    /** The kernel discards the key events that are still queued, so read those first. */
    public int readKeys() {
        return kernel.ioctl(fd, EVIOCGKEY, down);
    }

    public boolean isDown(Code key) {
        return bit(down, key.number());
    }

    /** Sets {@link #axisValue} and {@link #axisValues}. */
    public int readAxis(Code code) {
        return kernel.ioctl(fd, EVIOCGABS + code.number(), axis);
    }

    /** From 0, at the axis's minimum. */
    public long axisValue() {
        return Math.max(0, Math.min((long) axis.getInt(0) - axis.getInt(4), axisValues() - 1));
    }

    public long axisValues() {
        return Math.max(1, (long) axis.getInt(8) - axis.getInt(4) + 1);
    }

    /** Also ends a grab. */
    public void close() {
        if (fd >= 0) kernel.close(fd);
        fd = -1;
    }

    private long longAt(int at) {
        return longBytes == Long.BYTES ? events.getLong(at) : Integer.toUnsignedLong(events.getInt(at));
    }

    private static boolean bit(ByteBuffer bitmap, int number) {
        return (bitmap.get(number / 8) & 1 << number % 8) != 0;
    }

    private static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }
}
