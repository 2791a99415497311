package io.talkaround.hil.directmode;

import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Packet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The arrows of a run. Any thread may add one. */
final class Trace {
    static final String USER = "User", DEVICE = "UE", SIMULATOR = "SS-UE1";

    private final long startNs = System.nanoTime();
    private final List<Arrow> arrows = new ArrayList<>();
    private String step = "";

    synchronized void enter(String number) {
        step = number;
    }

    /** Returns a handle for {@link #claim}. */
    synchronized int add(long atNs, String from, String to, String label, @Nullable Packet packet) {
        arrows.add(new Arrow(Duration.ofNanos(atNs - startNs), step, from, to, label, packet));
        return arrows.size() - 1;
    }

    /** An arrow belongs to the step that checks it, which may begin after it came. */
    synchronized void claim(int handle) {
        Arrow old = arrows.get(handle);
        arrows.set(handle, new Arrow(old.at(), step, old.from(), old.to(), old.label(), old.packet()));
    }

    synchronized List<Arrow> arrows() {
        return List.copyOf(arrows);
    }
}
