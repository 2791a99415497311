package io.talkaround.hal.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;

/** The size of a terminal, in character cells. */
public record TerminalSize(int columns, int rows) {
    private static final int STANDARD_OUTPUT = 1, TIOCGWINSZ = 0x5413;

    private static final class Libc {
        static {
            Native.register(Libc.class, Platform.C_LIBRARY_NAME);
        }

        static native int ioctl(int descriptor, int request, short[] size);
    }

    /** Of standard output, now. A serial line knows no size, and is taken for 80 by 24. */
    public static TerminalSize now() {
        short[] size = new short[4];
        boolean known = Libc.ioctl(STANDARD_OUTPUT, TIOCGWINSZ, size) == 0 && size[0] > 0 && size[1] > 0;
        return known ? new TerminalSize(size[1], size[0]) : new TerminalSize(80, 24);
    }
}
