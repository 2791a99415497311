package io.talkaround.firmware.radio;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.hal.Lamp;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.time.Timers;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;

/** Works out what the lamps show, on the core thread. */
final class Lamps {
    private static final long FAULT_SHOWS_NS = 10_000_000_000L;

    private final List<BiConsumer<Lamp, Boolean>> drivers = new ArrayList<>();
    private final Set<Lamp> lit = EnumSet.noneOf(Lamp.class);
    private final Set<List<?>> emergencies = ConcurrentHashMap.newKeySet();
    private long faultEndsNs = Timers.NEVER;

    void add(BiConsumer<Lamp, Boolean> driver) {
        drivers.add(driver);
    }

    void set(Lamp lamp, boolean on) {
        if (!(on ? lit.add(lamp) : lit.remove(lamp))) return;
        for (int i = 0; i < drivers.size(); i++) drivers.get(i).accept(lamp, on);
    }

    boolean isLit(Lamp lamp) {
        return lit.contains(lamp);
    }

    void onNotice(Notice notice) {
        switch (notice.event()) {
            case ALERT, ALERT_CANCELLED ->
                note(List.of(notice.with(), String.valueOf(notice.user())), notice.event() == Event.ALERT);
            case CALL_STARTED, CALL_TYPE, CALL_ENDED ->
                note(
                        List.of(notice.with(), notice.kind()),
                        notice.event() != Event.CALL_ENDED && notice.type() != CallType.BASIC);
            default -> {}
        }
    }

    private void note(List<?> emergency, boolean active) {
        if (active) emergencies.add(emergency);
        else emergencies.remove(emergency);
        set(Lamp.EMERGENCY, !emergencies.isEmpty());
    }

    /** From any thread. */
    boolean showsAlertOf(String user) {
        return emergencies.stream().anyMatch(emergency -> emergency.get(1).equals(user));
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
