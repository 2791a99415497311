package io.talkaround.flash.bundle;

/** The input is at fault, and nothing has been changed. The message names the cause and the mend. */
public final class Refused extends Exception {
    public Refused(String why) {
        super(why, null, false, false);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
