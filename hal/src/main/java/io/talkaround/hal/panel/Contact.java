package io.talkaround.hal.panel;

import io.talkaround.hal.gpio.Input;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A debounced switch. It closes on its leading edge, and opens only once it has been quiet for the debounce time, so
 * neither bounce nor a brief opening counts. Edges can be lost, so the level has the last word.
 */
final class Contact implements Input.Edges {
    interface Watcher {
        /** The line or key has been claimed, and stands so. */
        void onFound(boolean closed, long nowNs);

        void onChange(boolean closed, long timeNs);

        void onLost();
    }

    private final long debounceNs;
    private final Watcher watcher;
    private final AtomicLong edgesMissed = new AtomicLong();
    private boolean attached;
    private boolean closed;
    private boolean lastSeen;
    private long quietAtNs = Panel.NEVER;

    Contact(long debounceNs, Watcher watcher) {
        this.debounceNs = debounceNs;
        this.watcher = watcher;
    }

    void attach(boolean level, long nowNs) {
        closed = lastSeen = level;
        attached = true;
        watcher.onFound(closed, nowNs);
    }

    void detach() {
        attached = false;
        quietAtNs = Panel.NEVER;
        watcher.onLost();
    }

    boolean isAttached() {
        return attached;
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

    boolean wantsLevel(long nowNs) {
        return attached && (quietAtNs == Panel.NEVER || nowNs >= quietAtNs);
    }

    void onLevel(boolean level, long nowNs) {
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
