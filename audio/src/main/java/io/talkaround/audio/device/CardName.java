package io.talkaround.audio.device;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A sound device by a name that outlasts renumbering: ALSA's id of its card, and a device on that card.
 *
 * @param device -1 for the first one that works in the direction wanted
 */
public record CardName(String card, int device) {
    public static final CardName DEFAULT = new CardName("default", -1);

    private static final Pattern WRITTEN = Pattern.compile("([\\w-]{1,31})(?:\\s*,\\s*(\\d{1,2}))?");
    private static final Pattern LISTED = Pattern.compile("(.+) \\[(?:plug)?hw:\\d+,(\\d{1,2})(?:,\\d+)?]");

    /** Reads "Headset", "Loopback,1" or "default". A refusal is the rest of a sentence that starts with the text. */
    public static CardName parse(String text) {
        Matcher parts = WRITTEN.matcher(text.strip());
        if (!parts.matches() || parts.group(1).matches("\\d+")) {
            throw new IllegalArgumentException("is not a card's id. Numbers change, so use the word in [ ] in"
                    + " /proc/asound/cards, with a device if need be: \"Headset\", \"Loopback,1\", or \"default\".");
        }
        if (parts.group(1).equalsIgnoreCase(DEFAULT.card)) {
            if (parts.group(2) == null) return DEFAULT;
            throw new IllegalArgumentException("has a device, but the default has none. Use \"default\".");
        }
        return new CardName(parts.group(1), parts.group(2) == null ? -1 : Integer.parseInt(parts.group(2)));
    }

    /** The name of what javax.sound lists as, say, "Loopback [plughw:0,1]". */
    static Optional<CardName> ofMixer(String listed) {
        if (listed.endsWith("[default]")) return Optional.of(DEFAULT);
        Matcher parts = LISTED.matcher(listed);
        if (!parts.matches()) return Optional.empty();
        return Optional.of(new CardName(parts.group(1), Integer.parseInt(parts.group(2))));
    }

    boolean means(CardName listed) {
        return card.equalsIgnoreCase(listed.card) && (device < 0 || device == listed.device);
    }

    @Override
    public String toString() {
        return '"' + card + (device < 0 ? "" : "," + device) + '"';
    }
}
