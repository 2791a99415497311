package io.talkaround.protocol.media.sdp;

import java.util.List;
import java.util.Locale;

/** What the author of an SDP will do with a stream (RFC 3264 5.1). */
public enum Direction {
    SENDRECV,
    SENDONLY,
    RECVONLY,
    INACTIVE;

    static Direction of(boolean sends, boolean receives) {
        return sends ? (receives ? SENDRECV : SENDONLY) : (receives ? RECVONLY : INACTIVE);
    }

    public boolean sends() {
        return this == SENDRECV || this == SENDONLY;
    }

    public boolean receives() {
        return this == SENDRECV || this == RECVONLY;
    }

    /** The answer to it (6.1). */
    public Direction mirrored() {
        return of(/* sends= */ receives(), /* receives= */ sends());
    }

    String line() {
        return "a=" + name().toLowerCase(Locale.ROOT);
    }

    /** The usual one goes without saying. */
    List<String> lines() {
        return this == SENDRECV ? List.of() : List.of(line());
    }
}
