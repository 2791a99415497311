package io.talkaround.hal.panel;

import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Input;
import io.talkaround.hal.gpio.Pin;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A debounced switch. It closes on its leading edge, and opens only once it has been quiet for the debounce time, so
 * neither bounce nor a brief opening counts. Edges can be lost, so the level has the last word.
 */
final class Contact implements Input.Edges {
    interface Watcher {
        /** The line has been claimed, and stands so. */
        void onFound(boolean closed, long nowNs);

        void onChange(boolean closed, long timeNs);

        void onLost();
    }

    final Pin pin;
    private final long debounceNs;
    private final Watcher watcher;
    private final AtomicLong edgesMissed = new AtomicLong();
    private @Nullable Input line;
    private boolean closed;
    private boolean lastSeen;
    private long quietAtNs = Panel.NEVER;

    Contact(Pin pin, long debounceNs, Watcher watcher) {
        this.pin = pin;
        this.debounceNs = debounceNs;
        this.watcher = watcher;
    }

    void attach(Input input, long nowNs) throws HalException {
        closed = lastSeen = input.isActive();
        line = input;
        watcher.onFound(closed, nowNs);
    }

    void detach() {
        line = null;
        quietAtNs = Panel.NEVER;
        watcher.onLost();
    }

    int fd() {
        return line == null ? -1 : line.fd();
    }

    boolean isClosed() {
        return closed;
    }

    /** {@link Panel#NEVER} if it is quiet already. */
    long quietAtNs() {
        return quietAtNs;
    }

    long edgesMissed() {
        return edgesMissed.get();
    }

    void service(boolean hasEdges, long nowNs) throws HalException {
        if (line == null) return;
        if (hasEdges) line.readEdges(this);
        if (quietAtNs != Panel.NEVER && nowNs < quietAtNs) return;
        boolean level = line.isActive();
        if (level == lastSeen) {
            settle(nowNs);
        } else { // One reading may be a glitch: believe it if it lasts.
            edgesMissed.incrementAndGet();
            lastSeen = level;
            quietAtNs = nowNs + debounceNs;
        }
    }

    @Override
    public void onEdge(boolean active, long timeNs) {
        if (timeNs >= quietAtNs) settle(quietAtNs); // the thread is late, and the edges tell what it missed
        lastSeen = active;
        if (active && quietAtNs == Panel.NEVER) settle(timeNs);
        quietAtNs = timeNs + debounceNs;
    }

    private void settle(long timeNs) {
        quietAtNs = Panel.NEVER;
        if (closed == lastSeen) return;
        closed = lastSeen;
        watcher.onChange(closed, timeNs);
    }
}
