package io.talkaround.firmware.radio;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.hal.Lamp;
import io.talkaround.protocol.client.Mode;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.time.Timers;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/** Works out what the lamps show, on the core thread. */
final class Lamps {
    private static final long FAULT_SHOWS_NS = 10_000_000_000L;

    private final List<BiConsumer<Lamp, Boolean>> drivers = new ArrayList<>();
    private final Set<Lamp> lit = EnumSet.noneOf(Lamp.class);

    private long faultEndsNs = Timers.NEVER;

    void add(BiConsumer<Lamp, Boolean> driver) {
        drivers.add(driver);
    }

    void set(Lamp lamp, boolean on) {
        if (!(on ? lit.add(lamp) : lit.remove(lamp))) return;
        for (int i = 0; i < drivers.size(); i++) drivers.get(i).accept(lamp, on);
    }

    void follow(View view) {
        set(Lamp.SERVICE, view.mode() != Mode.NONE);
        set(Lamp.TRANSMIT, view.isTransmitting());
        set(Lamp.EMERGENCY, view.hasEmergency());
    }

    void onFault() {
        faultEndsNs = System.nanoTime() + FAULT_SHOWS_NS;
        set(Lamp.FAULT, true);
    }

    long nextDeadlineNs() {
        return faultEndsNs;
    }

    void runTimers(long nowNs) {
        if (nowNs < faultEndsNs) return;
        faultEndsNs = Timers.NEVER;
        set(Lamp.FAULT, false);
    }

    List<String> status() {
        return lit.stream().map(Setting::wordFor).toList();
    }
}
