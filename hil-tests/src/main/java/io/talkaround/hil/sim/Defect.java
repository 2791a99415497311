package io.talkaround.hil.sim;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.host.Notice;

/** Something wrong with every radio of a run. The tests plant these, to show that the invariants notice. */
interface Defect {
    Defect NONE = new Defect() {};

    default Timing timing() {
        return Timing.DEFAULTS;
    }

    default boolean ignores(String command) {
        return false;
    }

    default boolean hides(Notice notice) {
        return false;
    }

    default boolean withholds(Datagram datagram) {
        return false;
    }
}
