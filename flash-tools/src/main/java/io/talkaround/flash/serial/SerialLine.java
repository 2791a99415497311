package io.talkaround.flash.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.talkaround.flash.bundle.Refused;
import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A serial port, 8N1. One that vanishes, as a USB cable's does, is silent until it can be opened again. */
public final class SerialLine implements Line, Closeable {
    private final Path path;
    private final int baud;
    private final int waitMs;
    private final Consoles consoles;
    private final Consumer<String> log;
    private @Nullable SerialPort port;
    private String news = "";

    public SerialLine(Path path, int baud, Duration wait) {
        this(path, baud, wait, new Consoles(Path.of("/")), unheard -> {});
    }

    /** {@code log} is told once of each change in whether the port can be used. */
    public SerialLine(Path path, int baud, Duration wait, Consoles consoles, Consumer<String> log) {
        this.consoles = consoles;
        this.log = log;
        this.path = path;
        this.baud = baud;
        waitMs = (int) wait.toMillis();
    }

    public SerialLine requireOpen() throws IOException, Refused {
        if (!Files.exists(path))
            throw new Refused(
                    "There is no serial port " + path + ". Check the cable; 'ls /dev/tty[AU]*' lists the ports.");
        if (Files.isRegularFile(path) || Files.isDirectory(path)) throw new Refused(path + " is not a serial port.");
        if (open() == null) throw new IOException(news);
        return this;
    }

    private @Nullable SerialPort open() {
        if (port != null) return port;
        String outcome = path + tryToOpen();
        if (!outcome.equals(news)) log.accept(outcome + ".");
        news = outcome;
        return port;
    }

    /** Says how it went. It is tried again at the next read. */
    private String tryToOpen() {
        try {
            Path device = path.toRealPath();
            if (Files.isRegularFile(device) || Files.isDirectory(device)) return " is not a serial port";
            if (consoles.include(device))
                return " is a console, so it is left alone; take it out of the kernel's command line, and stop its getty";
            SerialPort found = SerialPort.getCommPort(device.toString());
            found.setBaudRate(baud);
            found.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, waitMs, 0);
            if (!found.openPort(0))
                return " cannot be opened; close any program that holds it, and check that you are in the group dialout";
            port = found;
            return " is open for updates";
        } catch (IOException | SerialPortInvalidPortException absent) {
            return " is not there, so no update can come through it yet";
        }
    }

    @Override
    public int read(byte[] into) throws IOException {
        SerialPort open = open();
        int count = open == null ? -1 : open.readBytes(into, into.length);
        // A tty that has hung up may read as empty for ever.
        if (open != null && (count > 0 || (count == 0 && open.bytesAvailable() >= 0))) return count;
        close();
        try {
            Thread.sleep(waitMs);
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
        return 0;
    }

    @Override
    public void write(byte[] octets) {
        if (port != null && port.writeBytes(octets, octets.length) < 0) close();
    }

    @Override
    public int baud() {
        return baud;
    }

    @Override
    public long nowMs() {
        return System.nanoTime() / 1_000_000;
    }

    @Override
    public void close() {
        if (port != null) port.closePort();
        port = null;
    }
}
