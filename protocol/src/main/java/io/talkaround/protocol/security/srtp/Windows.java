package io.talkaround.protocol.security.srtp;

import java.util.ArrayList;
import java.util.List;

/** The replay windows (RFC 3711 3.3.2) of the SSRCs that have lately used one session key. */
final class Windows {
    static final long UNKNOWN = -1;

    /**
     * A talker that has lost its stored indices starts anywhere, and a server may give it the SSRC that it had. So an index
     * this far below the first that was seen begins a window of its own.
     */
    private static final int ANOTHER_RUN = 1 << 15;

    private static final class Window {
        int ssrc;
        long first;
        long highest;
        long seen;
    }

    private final int capacity;

    /** The latest first. Past the capacity, the one that has been silent longest is forgotten. */
    private final List<Window> windows = new ArrayList<>(1);

    Windows(int capacity) {
        this.capacity = capacity;
    }

    long highest(int ssrc) {
        for (int i = 0; i < windows.size(); i++) {
            if (windows.get(i).ssrc == ssrc) return windows.get(i).highest;
        }
        return UNKNOWN;
    }

    /** Of whichever SSRC came last. */
    long latest() {
        return windows.isEmpty() ? UNKNOWN : windows.get(0).highest;
    }

    boolean isFresh(int ssrc, long index) {
        int at = indexOf(ssrc, index);
        if (at < 0) return true;
        long behind = windows.get(at).highest - index;
        return behind < 0 || (behind < Long.SIZE && (windows.get(at).seen >>> behind & 1) == 0);
    }

    /** For an authentic packet alone. */
    void mark(int ssrc, long index) {
        int at = indexOf(ssrc, index);
        Window window;
        if (at >= 0) {
            window = at == 0 ? windows.get(0) : windows.remove(at);
        } else {
            window = windows.size() < capacity ? new Window() : windows.remove(capacity - 1);
            window.ssrc = ssrc;
            window.first = index;
            window.highest = index;
            window.seen = 0;
        }
        if (at != 0) windows.add(0, window);
        long ahead = index - window.highest;
        if (ahead > 0) {
            window.seen = ahead < Long.SIZE ? window.seen << ahead | 1 : 1;
            window.highest = index;
        } else if (ahead > -Long.SIZE) {
            window.seen |= 1L << -ahead;
        }
    }

    private int indexOf(int ssrc, long index) {
        int found = -1;
        for (int i = 0; i < windows.size(); i++) {
            Window window = windows.get(i);
            if (window.ssrc != ssrc || index < window.first - ANOTHER_RUN) continue;
            if (found < 0 || window.first > windows.get(found).first) found = i;
        }
        return found;
    }
}
