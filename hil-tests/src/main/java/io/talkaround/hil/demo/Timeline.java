package io.talkaround.hil.demo;

import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.terminal.Wording;
import io.talkaround.hil.process.RadioEvent;
import java.util.Locale;
import java.util.Set;

/** Prints what the radios' users do and are told, as it happens. */
final class Timeline {
    /** Each radio reports these of its own; the rest would be said three times over. */
    private static final Set<String> SHOWN = Set.of(
            "call-started",
            "floor-granted",
            "floor-queued",
            "floor-revoked",
            "floor-denied",
            "gateway",
            "fault",
            "error");

    private long startNs;
    private boolean started;

    synchronized void say(String radio, String what) {
        if (!started) startNs = System.nanoTime();
        started = true;
        double seconds = (System.nanoTime() - startNs) / 1e9;
        System.out.println(String.format(Locale.ROOT, "%6.2f s  %-8s %s", seconds, radio, Printable.of(what)));
    }

    synchronized void onEvent(String radio, boolean listener, RadioEvent event) {
        boolean heard = listener
                && Set.of("floor-taken", "floor-idle", "call-type", "alert").contains(event.name());
        boolean modeChanged =
                event.name().equals("service") && (started || event.text("mode").equals("network"));
        if (heard || modeChanged || SHOWN.contains(event.name()))
            say(radio, "  " + Wording.of(event.name(), event::text));
    }
}
