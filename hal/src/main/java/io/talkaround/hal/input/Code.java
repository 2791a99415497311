package io.talkaround.hal.input;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A key or an axis, by its name in linux/input-event-codes.h or its number. A refusal is the rest of a sentence. */
public record Code(String name, Kind kind, int number) {
    public static final int LAST_KEY = 0x2FF, LAST_AXIS = 0x3F;

    public enum Kind {
        KEY,
        RELATIVE,
        ABSOLUTE,
        /** Given by number, so of the kind that the device has. */
        EITHER_AXIS
    }

    public static Code key(String text) {
        return parse(text, Kind.KEY, LAST_KEY)
                .filter(code -> code.kind == Kind.KEY && code.number > 0)
                .orElseThrow(() -> unknown("a key", "\"KEY_F13\" or \"BTN_0\"", "1 to " + LAST_KEY));
    }

    public static Code axis(String text) {
        return parse(text, Kind.EITHER_AXIS, LAST_AXIS)
                .filter(code -> code.kind != Kind.KEY)
                .orElseThrow(() -> unknown("an axis", "\"REL_DIAL\" or \"ABS_X\"", "0 to " + LAST_AXIS));
    }

    private static IllegalArgumentException unknown(String what, String examples, String range) {
        return new IllegalArgumentException("is not " + what + ". Use the name that evtest shows, such as " + examples
                + ", or its number, from " + range + ".");
    }

    private static Optional<Code> parse(String text, Kind ofNumber, int last) {
        String name = text.strip().toUpperCase(Locale.ROOT);
        if (name.matches("\\d{1,4}|0X\\p{XDigit}{1,4}")) {
            int number = name.startsWith("0X") ? Integer.decode(name) : Integer.parseInt(name);
            return Optional.of(new Code(text.strip(), ofNumber, number)).filter(code -> number <= last);
        }
        Kind kind = name.startsWith("REL_") ? Kind.RELATIVE : name.startsWith("ABS_") ? Kind.ABSOLUTE : Kind.KEY;
        for (String line : table()) {
            String[] words = line.split(" ", -1);
            if (line.startsWith("#") || !name.startsWith(words[0])) continue;
            for (int i = 2; i < words.length; i++) {
                if (List.of(words[i].split("/", -1)).contains(name.substring(words[0].length())))
                    return Optional.of(new Code(name, kind, Integer.parseInt(words[1]) + i - 2));
            }
        }
        return Optional.empty();
    }

    private static List<String> table() {
        try (InputStream codes = requireNonNull(Code.class.getResourceAsStream("codes.txt"))) {
            return new String(codes.readAllBytes(), US_ASCII).lines().toList();
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
