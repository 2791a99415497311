package io.talkaround.hil.rig;

/** The rig could not do its part, so nothing is known of the radio. */
public final class BrokenRig extends Exception {
    private final boolean busy;

    public BrokenRig(String message) {
        this(message, false);
    }

    private BrokenRig(String message, boolean busy) {
        super(message);
        this.busy = busy;
    }

    /** The machine was too busy just then, so another try may work. */
    public static BrokenRig busy(String message) {
        return new BrokenRig("The machine is too busy. " + message, true);
    }

    public boolean isBusy() {
        return busy;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
