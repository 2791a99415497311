package io.talkaround.flash.slot;

import io.talkaround.flash.bundle.Version;

/**
 * What the boot record says of one slot.
 *
 * @param bundle the hash of its manifest, so that no other content can pass for it
 * @param tries how often it has been started on trial
 * @param reason why it is bad
 */
public record Slot(State state, Version version, String bundle, int tries, String reason) {
    public static final Slot EMPTY = new Slot(State.EMPTY, new Version("0"), "-", 0, "");

    public enum State {
        EMPTY,
        TRIAL,
        GOOD,
        BAD
    }

    Slot in(State next, String why) {
        return new Slot(next, version, bundle, 0, why);
    }

    Slot tried() {
        return new Slot(state, version, bundle, tries + 1, reason);
    }

    boolean isUsable() {
        return state == State.TRIAL || state == State.GOOD;
    }
}
