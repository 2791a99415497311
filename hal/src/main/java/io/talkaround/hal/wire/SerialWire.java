package io.talkaround.hal.wire;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.talkaround.hal.HalException;
import java.nio.file.Path;

/** A serial port, 8N1, opened exclusively. */
public final class SerialWire implements Wire {
    /** The kernel times a tty's reads in tenths of a second. */
    private static final int STEP_MS = 100;

    private final Path path;
    private final Pulse pulse;
    private final SerialPort port;
    private int waitMs = STEP_MS;

    public SerialWire(Path path, int baud, Pulse pulse) throws HalException {
        this.path = path;
        this.pulse = pulse;
        try {
            port = SerialPort.getCommPort(DevicePath.resolve(path));
        } catch (SerialPortInvalidPortException vanished) {
            throw DevicePath.gone(path);
        } catch (LinkageError noLibrary) {
            throw new HalException(
                    "The serial port library does not load. Let the radio write and execute in its"
                            + " temporary directory.",
                    noLibrary);
        }
        port.setBaudRate(baud);
        applyWait();
        if (!port.openPort(0)) throw DevicePath.willNotOpen(path);
    }

    @Override
    public int read(byte[] into, long timeoutMs) throws HalException {
        int wantedMs = (pulse.beforeRead(timeoutMs) + STEP_MS - 1) / STEP_MS * STEP_MS;
        if (wantedMs == 0) {
            if (port.bytesAvailable() == 0) return 0;
        } else if (wantedMs != waitMs) {
            waitMs = wantedMs;
            applyWait();
        }
        int count = port.readBytes(into, into.length);
        // A tty that has hung up may read as empty for ever.
        if (count < 0 || (count == 0 && port.bytesAvailable() < 0)) throw DevicePath.gone(path);
        return count;
    }

    @Override
    public void write(byte[] octets) throws HalException {
        if (port.writeBytes(octets, octets.length) != octets.length) throw DevicePath.gone(path);
    }

    @Override
    public void close() {
        port.closePort();
    }

    private void applyWait() {
        port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, waitMs, 0);
    }
}
