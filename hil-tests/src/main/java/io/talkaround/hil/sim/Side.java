package io.talkaround.hil.sim;

import java.util.List;

/** Which ways a radio has to the others. */
enum Side {
    GATEWAY,
    /** An ordinary radio on dual watch. */
    BOTH,
    INSIDE,
    OUTSIDE;

    /** Besides the gateways, a run needs a radio of each other kind. */
    static final int OTHERS = 3;

    private static final List<Side> IN_TURN = List.of(BOTH, INSIDE, OUTSIDE, INSIDE, OUTSIDE, INSIDE);

    /** The gateways have the first numbers. With none, there is no server. */
    static Side of(int radio, int gateways) {
        if (gateways == 0) return INSIDE;
        return radio <= gateways ? GATEWAY : IN_TURN.get((radio - gateways - 1) % IN_TURN.size());
    }

    boolean hasDirectLink() {
        return this != OUTSIDE;
    }

    boolean hasServer() {
        return this != INSIDE;
    }
}
