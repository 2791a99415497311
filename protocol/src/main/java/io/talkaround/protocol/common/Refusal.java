package io.talkaround.protocol.common;

/** A command of the user that cannot be carried out. The message is a sentence for the user. */
public final class Refusal extends Exception {
    public Refusal(String why) {
        super(why, null, false, false);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
