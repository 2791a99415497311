package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.time.MachineStatus;
import java.util.HexFormat;

/** The stored SSRCs of the current floor arbitrator and of the candidate, who was granted the floor but has not spoken. */
final class Arbitrators {
    private static final long NONE = -1;

    private long current = NONE;
    private long candidate = NONE;

    boolean hasNoCurrent() {
        return current == NONE;
    }

    boolean isCurrent(long ssrc) {
        return ssrc == current;
    }

    boolean isCurrentOrCandidate(long ssrc) {
        return ssrc == current || ssrc == candidate;
    }

    /** The three cases that most procedures go through: none is stored, it is the current one, it is the candidate. */
    boolean mayBe(long ssrc) {
        return hasNoCurrent() || isCurrentOrCandidate(ssrc);
    }

    /** What those cases do: the sender is the current arbitrator from now on, and a candidate no longer. */
    void confirm(long ssrc) {
        current = ssrc;
        if (candidate == ssrc) candidate = NONE;
    }

    void setCurrent(long ssrc) {
        current = ssrc;
    }

    void setCandidate(long ssrc) {
        candidate = ssrc;
    }

    void clearCurrent() {
        current = NONE;
    }

    void clearCandidate() {
        candidate = NONE;
    }

    void clear() {
        clearCurrent();
        clearCandidate();
    }

    void describe(MachineStatus status) {
        if (current != NONE)
            status.storing("current arbitrator", "0x" + HexFormat.of().toHexDigits((int) current));
        if (candidate != NONE)
            status.storing("candidate arbitrator", "0x" + HexFormat.of().toHexDigits((int) candidate));
    }
}
