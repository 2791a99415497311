package io.talkaround.firmware.radio;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.thread.Watchdog;
import io.talkaround.hal.HalException;
import io.talkaround.hal.linux.NetworkChanges;
import io.talkaround.hal.linux.ServiceManager;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The body of the thread that watches the network interfaces and the other threads. It sleeps if nothing asks for either. */
final class Supervisor implements Runnable {
    private static final int CHECKS_PER_TIMEOUT = 6;

    private final NetworkChanges changes;
    private final Optional<ServiceManager> manager = ServiceManager.of(System.getenv());
    private final Watchdog watchdog;
    private final Runnable onNetworkChange;
    private final Consumer<String> fault;
    private final HealthCheck health;
    private final Supplier<List<String>> missing;
    private int missed;

    Supervisor(
            Watchdog watchdog,
            HealthCheck health,
            Supplier<List<String>> missing,
            Runnable onNetworkChange,
            Consumer<String> fault)
            throws Failure {
        this.watchdog = watchdog;
        this.health = health;
        this.missing = missing;
        this.onNetworkChange = onNetworkChange;
        this.fault = fault;
        try {
            changes = new NetworkChanges();
        } catch (HalException trouble) {
            throw Failure.jobFailed(trouble.getMessage());
        }
    }

    /** The files were good, and the machine lacks something that they name. */
    static void tellOfFailedStart(Failure failure) {
        ServiceManager.of(System.getenv())
                .ifPresent(loader -> loader.tell("X_TALKAROUND_CANNOT_START=" + Printable.of(failure.getMessage())));
    }

    void tell(String assignment) {
        manager.ifPresent(listening -> listening.tell(assignment));
    }

    @Override
    public void run() {
        long periodNs =
                manager.map(ServiceManager::watchdog).orElse(Duration.ZERO).toNanos() / CHECKS_PER_TIMEOUT;
        long dueNs = System.nanoTime();
        onNetworkChange.run(); // for what changed before the watching began
        while (true) {
            if (periodNs > 0 && System.nanoTime() - dueNs >= 0) {
                check(manager.orElseThrow());
                dueNs = System.nanoTime() + periodNs;
            }
            long waitMs =
                    periodNs == 0 ? -1 : Math.max(0, Math.min(60_000, (dueNs - System.nanoTime()) / 1_000_000 + 1));
            if (changes.await((int) waitMs)) onNetworkChange.run();
        }
    }

    private void check(ServiceManager listening) {
        String laggard = watchdog.laggard();
        missed = laggard == null ? 0 : missed + 1;
        if (laggard == null) listening.feedWatchdog();
        if (laggard == null && HealthCheck.isAskedFor()) {
            // Apart from the verdict, for which an older loader would give a good update up.
            listening.tell("X_TALKAROUND_MISSING=" + String.join(", ", missing.get()));
            listening.tell("X_TALKAROUND_HEALTH=" + health.verdict());
        }
        if (missed != CHECKS_PER_TIMEOUT - 2) return;
        String message = "The " + laggard + " thread hangs. The watchdog will restart the radio.";
        listening.tell("STATUS=" + message);
        fault.accept(message);
    }
}
