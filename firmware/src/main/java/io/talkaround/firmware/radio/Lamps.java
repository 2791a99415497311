package io.talkaround.firmware.radio;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.hal.Lamp;
import io.talkaround.protocol.client.Mode;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.time.Timers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Works out what the lamps show, on the core thread. */
@SuppressWarnings("EnumOrdinal") // for each frame, where an EnumSet's checks of type show in a profile
final class Lamps {
    private static final long FAULT_SHOWS_NS = 10_000_000_000L;

    private final List<BiConsumer<Lamp, Boolean>> drivers = new ArrayList<>();
    private final boolean[] lit = new boolean[Lamp.values().length];

    private long faultEndsNs = Timers.NEVER;

    void add(BiConsumer<Lamp, Boolean> driver) {
        drivers.add(driver);
    }

    void set(Lamp lamp, boolean on) {
        if (lit[lamp.ordinal()] == on) return;
        lit[lamp.ordinal()] = on;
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
        return Stream.of(Lamp.values())
                .filter(lamp -> lit[lamp.ordinal()])
                .map(Setting::wordFor)
                .toList();
    }
}
