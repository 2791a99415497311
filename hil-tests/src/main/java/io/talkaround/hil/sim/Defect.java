package io.talkaround.hil.sim;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.onnetwork.signalling.Content;
import org.jspecify.annotations.Nullable;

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

    /** A request that is to go to the server outside a call. */
    default boolean withholds(Side sender, Content request) {
        return false;
    }

    /** What a radio sends of its own accord on hearing that. */
    default @Nullable Datagram echoOf(Datagram heard, Side listener) {
        return null;
    }

    default boolean hasDeadMicrophone() {
        return false;
    }

    /** Whether the server is asked for a sign of life only by the clock. */
    default boolean skipsChecks() {
        return false;
    }
}
