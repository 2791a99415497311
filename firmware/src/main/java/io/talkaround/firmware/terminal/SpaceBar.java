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

    private boolean pressed;
    private boolean repeating;
    private long lastKeyNs;

    /** Whether PTT is down is the radio's to say: the floor may have been lost, or taken by another key. */
    void onKey(long nowNs, boolean pttDown, Operator operator) {
        repeating |= pttDown || (pressed && nowNs - lastKeyNs <= FIRST_REPEAT_NS);
        lastKeyNs = nowNs;
        if (repeating) return;
        pressed = true;
        operator.obey(new MmiCommand(Verb.PTT_DOWN));
    }

    boolean isRepeating() {
        return repeating;
    }

    void onNoKey(long nowNs, Operator operator) {
        if (!repeating || nowNs - lastKeyNs <= REPEATS_END_NS) return;
        pressed = false;
        repeating = false;
        operator.obey(new MmiCommand(Verb.PTT_UP));
    }
}
