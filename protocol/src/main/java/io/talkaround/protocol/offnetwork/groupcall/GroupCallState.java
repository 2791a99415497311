package io.talkaround.protocol.offnetwork.groupcall;

/** The states of TS 24.379 figure 10.2.2.2-1. */
enum GroupCallState {
    S1("start-stop"),
    S2("waiting for call announcement"),
    S3("part of ongoing call"),
    S4("pending user action without confirm indication"),
    S5("pending user action with confirm indication"),
    S6("ignoring incoming call announcements"),
    S7("waiting for call announcement after call release");

    private final String title;

    GroupCallState(String title) {
        this.title = title;
    }

    @Override
    public String toString() {
        return name() + ": " + title;
    }
}
