package io.talkaround.hil.rig;

/** The rig could not do its part, so nothing is known of the radio. */
public final class BrokenRig extends Exception {
    public BrokenRig(String message) {
        super(message);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
