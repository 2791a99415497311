package io.talkaround.hal.panel;

/** A device that the panel waits for. It has a run of places in the panel's poll, from {@code first}. */
interface Source {
    int places();

    /** Fills its places. Unless {@code all}, it may leave out what can wait for its next turn. */
    void listen(int[] fds, int first, boolean all);

    /** Returns when it next needs a turn. */
    long service(boolean[] ready, int first, long nowNs);

    void close();
}
