package io.talkaround.hil.result;

/** The outcome of a step, a test purpose or a whole case. */
public enum Verdict {
    PASS,
    FAIL,
    /** The rig could not do its part, so nothing is known of the radio. */
    BROKEN_RIG,
    /** An earlier step ended the case. */
    NOT_RUN
}
