package io.talkaround.protocol.offnetwork.privatecall;

/** The states of TS 24.379 figure 11.2.2.2-1. */
enum PrivateCallState {
    P0("start-stop"),
    P1("ignoring same call id"),
    P2("waiting for call response"),
    P3("waiting for release response"),
    P4("part of ongoing call"),
    P5("pending");

    private final String title;

    PrivateCallState(String title) {
        this.title = title;
    }

    @Override
    public String toString() {
        return name() + ": " + title;
    }
}
