package io.talkaround.hil.realtime;

import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Packet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The arrows of a run. Any thread may add one. */
final class Trace {
    static final String USER = "User", DEVICE = "UE";

    /** The name of the other side. */
    final String peer;

    private final long startNs = System.nanoTime();
    private final List<Arrow> arrows = new ArrayList<>();
    private final Set<Arrow> claimed = new HashSet<>();
    private String step = "";

    Trace(String peer) {
        this.peer = peer;
    }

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
        arrows.set(handle, during(step, arrows.get(handle)));
        claimed.add(arrows.get(handle));
    }

    /** What the device said and no step checked goes with the arrow before it. */
    synchronized List<Arrow> arrows() {
        List<Arrow> all = new ArrayList<>(arrows);
        all.sort(Comparator.comparing(Arrow::at));
        for (int i = 1; i < all.size(); i++) {
            Arrow arrow = all.get(i);
            if (arrow.from().equals(DEVICE) && !arrow.to().equals(DEVICE) && !claimed.contains(arrow))
                all.set(i, during(all.get(i - 1).step(), arrow));
        }
        return all;
    }

    private static Arrow during(String step, Arrow arrow) {
        return new Arrow(arrow.at(), step, arrow.from(), arrow.to(), arrow.label(), arrow.packet());
    }
}
