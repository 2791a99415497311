package io.talkaround.firmware.terminal;

import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Operator;
import io.talkaround.firmware.mmi.Verb;

/**
 * The space bar as a PTT button. A terminal does not report a key's release, only its repeats. So the first space
 * presses PTT, and it is released when further spaces stop coming: at the end of a hold, or just after a second tap.
 */
final class SpaceBar {
    /** Longer than the gap between repeats at the slowest usual rate, 10 a second. */
    private static final long REPEATS_END_NS = 150_000_000;

    /** Longer than the usual wait for the first repeat. */
    private static final long FIRST_REPEAT_NS = 800_000_000;

    private volatile boolean down;
    private volatile boolean floorLost;
    private boolean repeating;
    private long lastKeyNs;

    void onKey(long nowNs, Operator operator) {
        boolean newTap = !repeating && nowNs - lastKeyNs > FIRST_REPEAT_NS;
        lastKeyNs = nowNs;
        if (down && floorLost && newTap) release(operator);
        if (down) {
            repeating = true;
            return;
        }
        latch();
        operator.obey(new MmiCommand(Verb.PTT_DOWN));
    }

    boolean isRepeating() {
        return repeating;
    }

    void onNoKey(long nowNs, Operator operator) {
        if (repeating && nowNs - lastKeyNs > REPEATS_END_NS) release(operator);
    }

    /** The floor has been asked for by other means, and the next tap gives it up. */
    void latch() {
        down = true;
        floorLost = false;
    }

    /** The next tap asks again; a key that is still held does not. */
    void onFloorLost() {
        floorLost = true;
    }

    private void release(Operator operator) {
        down = false;
        repeating = false;
        operator.obey(new MmiCommand(Verb.PTT_UP));
    }
}
