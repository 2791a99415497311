package io.talkaround.firmware.radio;

import io.talkaround.firmware.calllog.CallLog;
import io.talkaround.firmware.mmi.MmiEvent;
import io.talkaround.firmware.state.StoredSettings;
import io.talkaround.firmware.state.WritePace;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.time.Timers;
import java.util.function.LongSupplier;

/** Takes from the events what has to outlast a restart, and tells the worker when to store it. For the core. */
final class Keeper {
    /** A knob or a volume button is seldom moved by only one step. */
    private static final long SETTLES_NS = 1_000_000_000;

    private final CallLog log;
    private final StoredSettings settings;
    private final Worker worker;
    private final LongSupplier utcSeconds;
    private final WritePace logPace;
    private final WritePace settingsPace;

    Keeper(CallLog log, StoredSettings settings, Timers timers, Worker worker, LongSupplier utcSeconds) {
        this.log = log;
        this.settings = settings;
        this.worker = worker;
        this.utcSeconds = utcSeconds;
        logPace = new WritePace(timers, () -> worker.submit(log::save));
        settingsPace = new WritePace(timers, () -> worker.submit(settings::save));
    }

    void onEvent(MmiEvent event) {
        if (event.name().equals("selected")) {
            settings.setGroup(event.text("group"));
            settingsPace.ask(SETTLES_NS);
        } else if (event.name().equals("volume")) {
            settings.setVolume(event.text("step"));
            settingsPace.ask(SETTLES_NS);
        }
        CallLog.Haste haste = CallLog.hasteOf(event.name());
        if (haste == CallLog.Haste.NEVER) return;
        boolean crowded = log.add(utcSeconds.getAsLong(), event.name(), event.texts());
        if (crowded || haste == CallLog.Haste.AT_ONCE || event.text("type").equals("emergency")) logPace.hurry();
        else if (haste == CallLog.Haste.SOON) logPace.ask(0);
    }

    long dropped() {
        return log.dropped();
    }

    void powerOff() {
        worker.submit(settings::save);
        worker.submit(log::save);
    }
}
