package io.talkaround.hal.gnss;

import io.talkaround.hal.Driver;
import io.talkaround.hal.HalException;
import io.talkaround.hal.cellular.Complaint;
import io.talkaround.hal.wire.Lines;
import io.talkaround.hal.wire.Pulse;
import io.talkaround.hal.wire.SerialWire;
import io.talkaround.hal.wire.Wire;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The {@code gnss} thread. It only listens. */
public final class GnssDriver implements Driver {
    private static final long RETRY_MS = 1000;

    private final Path port;
    private final int baud;
    private final Consumer<Rmc> onFix;
    private final Complaint trouble;
    private final Pulse pulse = new Pulse();
    private final AtomicLong damaged = new AtomicLong();

    public GnssDriver(Path port, int baud, Consumer<Rmc> onFix, Complaint trouble) {
        this.port = port;
        this.baud = baud;
        this.onFix = onFix;
        this.trouble = trouble;
    }

    @Override
    public void run() {
        while (!pulse.isStopped()) {
            try (Wire wire = new SerialWire(port, baud, pulse)) {
                trouble.clear("The GNSS receiver is back.");
                Lines lines = new Lines(wire);
                while (!pulse.isStopped()) onLine(lines.next(Pulse.nowMs() + RETRY_MS));
            } catch (HalException gone) {
                if (!pulse.isStopped()) trouble.raise("GNSS: " + gone.getMessage());
            }
            pulse.sleep(RETRY_MS);
        }
    }

    /** How many lines were no sentence, or had a wrong checksum. */
    public long damaged() {
        return damaged.get();
    }

    @Override
    public long poke() {
        return pulse.beats();
    }

    @Override
    public void shutdown() {
        pulse.stop();
    }

    private void onLine(@Nullable String line) {
        if (line == null) return;
        Rmc fix = Rmc.parse(line);
        if (fix != null) onFix.accept(fix);
        else if (!Rmc.isSentence(line)) damaged.incrementAndGet();
    }
}
