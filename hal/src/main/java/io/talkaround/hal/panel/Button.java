package io.talkaround.hal.panel;

import io.talkaround.hal.gpio.Pin;
import io.talkaround.hal.input.Code;

/** A push button. It counts only once it has been seen released, and one that stays down is reported. */
final class Button implements Contact.Watcher {
    private static final long LEVEL_EVERY_NS = 100_000_000;
    private static final long NEVER_RELEASED_NS = 3_000_000_000L;
    private static final long JAMMED_NS = 120_000_000_000L;

    interface Action {
        void onPress();

        default void onRelease() {}

        /** Called at least every 100 ms while the button is down. */
        default void onHeld(long forNs) {}
    }

    /** What {@code status} and a sentence call it, and what to check if it reads as pressed. */
    record Name(String member, String text, String suspects) {
        static Name of(Pin pin) {
            return new Name(pin.role(), pin.describe(), "its wiring, and 'active' and 'bias' in the board file");
        }

        static Name of(String member, Code key, Mapping mapping) {
            return new Name(member, key.name() + " of " + mapping.device(), "that nothing rests on it");
        }

        String neverReleased() {
            return "The button " + text + " reads as pressed, and is ignored until it is released. If nobody is"
                    + " pressing it, check " + suspects + ".";
        }
    }

    enum State {
        UP,
        DOWN,
        /** Down since it was found. */
        IGNORED,
        MISSING
    }

    final Name name;
    final Contact contact;
    private final Action action;
    private final User user;
    private volatile State state = State.MISSING;
    private long sinceNs;
    private boolean reported;

    Button(Name name, long debounceNs, Action action, User user) {
        this.name = name;
        this.contact = new Contact(debounceNs, this);
        this.action = action;
        this.user = user;
    }

    State state() {
        return state;
    }

    @Override
    public void onFound(boolean closed, long nowNs) {
        state = closed ? State.IGNORED : State.UP;
        sinceNs = nowNs;
    }

    @Override
    public void onChange(boolean closed, long timeNs) {
        if (closed) {
            state = State.DOWN;
            sinceNs = timeNs;
            action.onPress();
            user.touch();
            return;
        }
        if (state == State.DOWN) action.onRelease();
        state = State.UP;
        if (reported) user.recovered("The button " + name.text() + " is released, and works again.");
        reported = false;
    }

    @Override
    public void onLost() {
        if (state == State.DOWN) action.onRelease();
        state = State.MISSING;
        reported = false;
    }

    /** Returns when it next needs a turn. */
    long runTimers(long nowNs) {
        long heldNs = nowNs - sinceNs;
        if (state == State.DOWN) {
            action.onHeld(heldNs);
            if (heldNs >= JAMMED_NS && !reported)
                report("The button " + name.text() + " has been down for two minutes. Free it, or check its wiring.");
            return nowNs + LEVEL_EVERY_NS - Math.floorMod(heldNs, LEVEL_EVERY_NS);
        }
        if (state != State.IGNORED || reported) return Panel.NEVER;
        if (heldNs < NEVER_RELEASED_NS) return sinceNs + NEVER_RELEASED_NS;
        report(name.neverReleased());
        return Panel.NEVER;
    }

    private void report(String message) {
        reported = true;
        user.fault(message);
    }
}
