package io.talkaround.firmware.cli;

/** Keeps other people's text from acting on a terminal or forging a log line. */
public final class Printable {
    private Printable() {}

    /** The text on one line, with every control and formatting character written as an escape. */
    public static String of(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    safe.append(String.format("\\u%04x", c));
                default -> safe.appendCodePoint(c);
            }
        });
        return safe.toString();
    }
}
