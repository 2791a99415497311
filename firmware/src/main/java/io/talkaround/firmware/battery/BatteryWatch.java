package io.talkaround.firmware.battery;

import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.hal.Driver;
import io.talkaround.hal.HalException;
import io.talkaround.hal.Lamp;
import io.talkaround.hal.battery.Gauge;
import io.talkaround.protocol.common.Charge;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The body of the battery thread. A converter raises no interrupt, so it has to be read now and then. */
final class BatteryWatch implements Driver {
    private static final long CALM_NS = 10_000_000_000L, IN_DOUBT_NS = 1_000_000_000;
    private static final long NEVER = Long.MAX_VALUE;

    private final Battery battery;
    private final Chassis radio;
    private final Gauge gauge;
    private final AtomicLong turns = new AtomicLong();
    private volatile Gauge.Level level = Gauge.Level.UNKNOWN;
    private volatile Map<String, ?> status = Map.of("level", "unknown");
    private volatile boolean transmitting;
    private volatile boolean stopping;
    private volatile @Nullable Thread thread;
    private boolean failed;
    private long offAtNs = NEVER;

    BatteryWatch(Battery battery, Chassis radio) {
        this.battery = battery;
        this.radio = radio;
        gauge = new Gauge(battery.limits());
    }

    void onLamp(Lamp lamp, boolean lit) {
        if (lamp == Lamp.TRANSMIT) transmitting = lit;
    }

    boolean isEmpty() {
        return level == Gauge.Level.EMPTY;
    }

    Map<String, ?> status() {
        return status;
    }

    @Override
    public void run() {
        thread = Thread.currentThread();
        for (long dueNs = System.nanoTime(); !stopping; turns.incrementAndGet()) {
            long nowNs = System.nanoTime();
            if (nowNs >= dueNs) dueNs = sample(nowNs);
            else LockSupport.parkNanos(this, dueNs - nowNs);
        }
    }

    /** Returns when the next is due. */
    long sample(long nowNs) {
        try {
            gauge.add(battery.limits().plausible(battery.meter().millivolts()), transmitting);
            if (failed) radio.recovered("The battery can be read again.");
            failed = false;
        } catch (HalException trouble) {
            if (!failed) radio.fault(trouble.getMessage());
            failed = true;
            gauge.forget();
        }
        Map<String, Object> now = new TreeMap<>(Map.of("level", Setting.wordFor(gauge.level())));
        if (gauge.level() != Gauge.Level.UNKNOWN) now.put("millivolts", gauge.millivolts());
        status = now;
        radio.setCharge(
                gauge.level() == Gauge.Level.UNKNOWN
                        ? Charge.UNKNOWN
                        : new Charge(Charge.Level.valueOf(gauge.level().name()), gauge.millivolts()));
        if (gauge.level() != level) announce(nowNs);
        // An emergency gets whatever is left.
        if (nowNs >= offAtNs && !radio.isWarning() && !radio.isAlerting()) {
            offAtNs = NEVER;
            radio.obey(new MmiCommand(Verb.QUIT));
        }
        return Math.max(nowNs + IN_DOUBT_NS, !failed && gauge.isInDoubt() ? nowNs : Math.min(nowNs + CALM_NS, offAtNs));
    }

    private void announce(long nowNs) {
        boolean wasEmpty = isEmpty();
        level = gauge.level();
        radio.report("battery", status);
        Duration grace = battery.switchOffAfter();
        offAtNs = isEmpty() && grace != null ? nowNs + grace.toNanos() : NEVER;
        if (isEmpty()) {
            radio.fault("The battery is empty. Change it now: the radio "
                    + (grace == null ? "may stop at any moment." : "switches off in " + grace.toSeconds() + " s."));
        } else if (level == Gauge.Level.LOW && !wasEmpty) {
            radio.fault("The battery is low. Charge or change it.");
        }
    }

    @Override
    public long poke() {
        LockSupport.unpark(thread);
        return turns.get();
    }

    @Override
    public void shutdown() {
        stopping = true;
        LockSupport.unpark(thread);
    }
}
