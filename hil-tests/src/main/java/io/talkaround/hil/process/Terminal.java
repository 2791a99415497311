package io.talkaround.hil.process;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** A pseudo-terminal behind a stable link, as udev gives a USB port. */
public final class Terminal {
    private static final int O_RDWR_NOCTTY_NONBLOCK_CLOEXEC = 0x2 | 0x100 | 0x800 | 0x80000;
    private static final Libc C = Native.load(Platform.C_LIBRARY_NAME, Libc.class);

    interface Libc extends Library {
        int open(String path, int flags);

        int unlockpt(int master);

        int ptsname_r(int master, byte[] name, int length);

        int tcgetattr(int descriptor, byte[] termios);

        void cfmakeraw(byte[] termios);

        int tcsetattr(int descriptor, int when, byte[] termios);

        int poll(byte[] descriptors, int count, int timeoutMs);

        int read(int descriptor, byte[] into, int length);

        int write(int descriptor, byte[] octets, int length);

        int close(int descriptor);
    }

    private final Path link;
    private final int master;

    /** Held open, or the master would hang up whenever the radio closes its end. */
    private final int slave;

    public Terminal(Path link) throws IOException {
        this.link = link;
        master = C.open("/dev/ptmx", O_RDWR_NOCTTY_NONBLOCK_CLOEXEC);
        byte[] name = new byte[64];
        if (master < 0 || C.unlockpt(master) != 0 || C.ptsname_r(master, name, name.length) != 0) {
            throw new IOException("no pseudo-terminal can be opened");
        }
        slave = C.open(Native.toString(name), O_RDWR_NOCTTY_NONBLOCK_CLOEXEC);
        byte[] termios = new byte[128];
        C.tcgetattr(slave, termios);
        C.cfmakeraw(termios);
        C.tcsetattr(slave, 0, termios);
        if (Files.isSymbolicLink(link)) Files.delete(link);
        Files.createSymbolicLink(link, Path.of(Native.toString(name)));
    }

    /** Waits until one of them has something to read. */
    public static void await(List<Terminal> terminals, int timeoutMs) {
        ByteBuffer descriptors = ByteBuffer.allocate(8 * terminals.size() + 8).order(ByteOrder.nativeOrder());
        for (Terminal each : terminals)
            descriptors.putInt(each.master).putShort((short) 1).putShort((short) 0);
        C.poll(descriptors.array(), terminals.size(), timeoutMs);
    }

    public byte[] read() {
        byte[] octets = new byte[4096];
        return Arrays.copyOf(octets, Math.max(0, C.read(master, octets, octets.length)));
    }

    /** What nobody reads is lost once the terminal is full. */
    public void write(byte[] octets) {
        C.write(master, octets, octets.length);
    }

    public void close() {
        try {
            Files.deleteIfExists(link);
        } catch (IOException stuck) {
            throw new UncheckedIOException(stuck);
        } finally {
            C.close(slave);
            C.close(master);
        }
    }
}
