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
import org.jspecify.annotations.Nullable;

/** A serial port, 8N1. One that vanishes, as a USB cable's does, is silent until it can be opened again. */
public final class SerialLine implements Line, Closeable {
    private final Path path;
    private final int baud;
    private final int waitMs;
    private @Nullable SerialPort port;

    public SerialLine(Path path, int baud, Duration wait) {
        this.path = path;
        this.baud = baud;
        waitMs = (int) wait.toMillis();
    }

    public SerialLine requireOpen() throws IOException, Refused {
        if (!Files.exists(path))
            throw new Refused(
                    "There is no serial port " + path + ". Check the cable; 'ls /dev/tty[AU]*' lists the ports.");
        if (Files.isRegularFile(path) || Files.isDirectory(path)) throw new Refused(path + " is not a serial port.");
        if (open() == null)
            throw new IOException(
                    path
                            + " cannot be opened; close any program that holds it, and check that you are in the group dialout");
        return this;
    }

    private @Nullable SerialPort open() {
        if (port != null || !Files.exists(path) || Files.isRegularFile(path)) return port;
        try {
            SerialPort found = SerialPort.getCommPort(path.toRealPath().toString());
            found.setBaudRate(baud);
            found.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, waitMs, 0);
            if (found.openPort(0)) port = found;
        } catch (IOException | SerialPortInvalidPortException vanished) {
            // It is tried again at the next read.
        }
        return port;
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
