package io.talkaround.hal.modem;

/** A SIM's PIN, which does not show in a log. */
public record Pin(String digits) {
    public Pin {
        if (!isValid(digits)) throw new IllegalArgumentException("A PIN has 4 to 8 digits.");
    }

    public static boolean isValid(String digits) {
        return digits.matches("[0-9]{4,8}");
    }

    @Override
    public String toString() {
        return "****";
    }
}
