package io.talkaround.hal.cellular;

import static java.util.Objects.requireNonNull;

import io.talkaround.hal.HalException;
import io.talkaround.hal.at.AtModem;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.qmi.QmiModem;
import io.talkaround.hal.wire.DeviceWire;
import io.talkaround.hal.wire.Pulse;
import io.talkaround.hal.wire.SerialWire;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The open ports of one modem. */
public final class ModemPorts implements AutoCloseable {
    private final Modem modem;
    private final @Nullable AtModem at;
    private final boolean hasBoth;

    public ModemPorts(ModemSettings settings, ModemState state, Pulse pulse) throws HalException {
        Path atPath = settings.at();
        Path qmiPath = settings.qmi();
        hasBoth = atPath != null && qmiPath != null;
        // Beside QMI, what the AT port hears of the network must not count twice.
        ModemState heardByAt = hasBoth ? new ModemState(covered -> {}) : state;
        at = atPath == null ? null : new AtModem(new SerialWire(atPath, settings.baud(), pulse), settings, heardByAt);
        try {
            modem = qmiPath == null
                    ? requireNonNull(at)
                    : new QmiModem(new DeviceWire(qmiPath, pulse), settings, state);
        } catch (HalException trouble) {
            if (at != null) at.close();
            throw trouble;
        }
    }

    public Modem modem() {
        return modem;
    }

    public String greet() throws HalException, ModemRefusal {
        if (hasBoth) requireNonNull(at).greet();
        return modem.greet();
    }

    /** The board's own commands, which it may have only with an AT port. */
    public void run(List<String> commands) throws HalException, ModemRefusal {
        for (String command : commands) requireNonNull(at).run(command);
    }

    void runBlind(List<String> commands) throws HalException {
        for (String command : commands) {
            requireNonNull(at).runBlind(command);
            LockSupport.parkNanos(50_000_000);
        }
    }

    void listen(long deadlineMs) throws HalException {
        modem.listen(deadlineMs);
        if (hasBoth) requireNonNull(at).drain();
    }

    void restart() throws HalException {
        if (!modem.restart() && at != null) at.restart();
    }

    @Override
    public void close() {
        modem.close();
        if (hasBoth) requireNonNull(at).close();
    }
}
