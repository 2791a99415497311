package io.talkaround.protocol.common;

/** What has raised an emergency alert. */
public enum AlertCause {
    USER,
    LONE_WORKER,
    MAN_DOWN
}
