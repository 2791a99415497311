package io.talkaround.hal.gpio;

/**
 * A line as the board file gives it.
 *
 * @param role what it is for, as the file's key: "ptt", "lamps.transmit"
 * @param chip the chip's label
 * @param line the line's name; for a line that has none, its offset in digits
 */
public record Pin(String role, String chip, String line, boolean activeLow, Bias bias) {
    public enum Bias {
        PULL_UP,
        PULL_DOWN,
        /** The board has its own resistor. */
        NONE
    }

    public String describe() {
        return role + " (" + line + ")";
    }
}
