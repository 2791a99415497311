package io.talkaround.hal.gpio;

import io.talkaround.hal.HalException;

/** A claimed input, for one thread. */
public interface Input {
    interface Edges {
        void onEdge(boolean active, long timeNs);
    }

    /** For {@link Kernel#poll}. */
    int fd();

    boolean isActive() throws HalException;

    /** Only once poll has found it ready. */
    void readEdges(Edges to) throws HalException;
}
