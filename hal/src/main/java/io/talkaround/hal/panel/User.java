package io.talkaround.hal.panel;

/** What the user does at the panel, and what is wrong with it. Called on the panel's thread. */
public interface User {
    default void ptt(boolean down) {}

    /** Whether the user's own emergency alert is active. */
    default boolean isAlerting() {
        return false;
    }

    /** Any button has gone down, whatever else comes of that. */
    default void touch() {}

    default void alert(boolean raise) {}

    default int groups() {
        return 1;
    }

    /** The position of the group that is selected at power-on, for a knob that has none of its own. */
    default int formerPosition() {
        return 1;
    }

    default int formerVolume() {
        return Panel.VOLUME_STEPS;
    }

    /** The knob has come to rest at this position, counted from 1. */
    default void select(int position) {}

    /** From 1 to {@link Panel#VOLUME_STEPS}. */
    default void volume(int step) {}

    default void fault(String message) {}

    default void recovered(String message) {}
}
