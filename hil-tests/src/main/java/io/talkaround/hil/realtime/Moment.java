package io.talkaround.hil.realtime;

/** When something happened: the rig knows only that it was between two looks. On this machine's monotonic clock. */
record Moment(long earliestNs, long latestNs) {
    static Moment at(long ns) {
        return new Moment(ns, ns);
    }
}
