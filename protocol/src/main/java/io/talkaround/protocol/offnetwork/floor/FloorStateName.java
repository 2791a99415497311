package io.talkaround.protocol.offnetwork.floor;

/** The states of TS 24.380 figure 7.2.3.1-1. */
public enum FloorStateName {
    START_STOP("Start-stop"),
    SILENCE("O: silence"),
    HAS_NO_PERMISSION("O: has no permission"),
    HAS_PERMISSION("O: has permission"),
    PENDING_REQUEST("O: pending request"),
    PENDING_GRANTED("O: pending granted"),
    QUEUED("O: queued");

    private final String title;

    FloorStateName(String title) {
        this.title = title;
    }

    @Override
    public String toString() {
        return title;
    }
}
