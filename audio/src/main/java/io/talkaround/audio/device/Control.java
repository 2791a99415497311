package io.talkaround.audio.device;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A value for one of a card's mixer controls.
 *
 * @param optional whether the card may lack it
 */
public record Control(String name, String value, boolean optional) {
    // ALSA keeps 43 characters of a name and 63 of a choice, which may itself hold a "=".
    private static final Pattern WRITTEN = Pattern.compile("(-?+)\\s*+([ -<>-~]{1,43}?)\\s*=\\s*([!-~][ -~]{0,62})");

    /** Reads "Capture Switch = on". A refusal is the rest of a sentence that starts with the text. */
    public static Control parse(String text) {
        Matcher parts = WRITTEN.matcher(text.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("is not a control and its value. Write \"Capture Switch = on\", with a"
                    + " name that 'amixer controls' lists.");
        }
        return new Control(parts.group(2), parts.group(3), !parts.group(1).isEmpty());
    }
}
