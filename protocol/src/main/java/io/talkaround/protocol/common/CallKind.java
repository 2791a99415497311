package io.talkaround.protocol.common;

/** Who takes part in a call and who may talk. */
public enum CallKind {
    GROUP,
    BROADCAST,
    PRIVATE
}
