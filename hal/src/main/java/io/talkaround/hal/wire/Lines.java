package io.talkaround.hal.wire;

import io.talkaround.hal.HalException;
import org.jspecify.annotations.Nullable;

/** Cuts a wire's octets into lines at CR or LF. Empty and overlong lines, and all but printable ASCII, are dropped. */
public final class Lines {
    public static final int MAX_LENGTH = 2048;

    private final Wire wire;
    private final byte[] octets = new byte[512];
    private final StringBuilder line = new StringBuilder();
    private int at;
    private int end;

    public Lines(Wire wire) {
        this.wire = wire;
    }

    /** Null if no line is whole by then. */
    public @Nullable String next(long deadlineMs) throws HalException {
        for (boolean first = true; ; first = false) {
            while (at < end) {
                int octet = octets[at++];
                if (octet == '\r' || octet == '\n') {
                    String whole =
                            line.length() > MAX_LENGTH ? "" : line.toString().strip();
                    line.setLength(0);
                    if (!whole.isEmpty()) return whole;
                } else if (octet >= ' ' && octet <= '~' && line.length() <= MAX_LENGTH) {
                    line.append((char) octet);
                }
            }
            long leftMs = deadlineMs - Pulse.nowMs();
            if (leftMs <= 0 && !first) return null;
            end = wire.read(octets, leftMs);
            at = 0;
        }
    }
}
