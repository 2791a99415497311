package io.talkaround.hil.report;

import io.talkaround.firmware.cli.Printable;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps text from being taken for XML, HTML or SVG. */
final class Markup {
    private Markup() {}

    /** Safe as content and in a quoted attribute. Line breaks stay; what XML cannot hold is spelt out or replaced. */
    static String escape(String text) {
        StringBuilder safe = new StringBuilder();
        text.lines()
                .map(Printable::of)
                .collect(Collectors.joining("\n"))
                .codePoints()
                .forEach(c -> {
                    if ("<>&\"'".indexOf(c) >= 0) safe.append("&#").append(c).append(';');
                    else if (c == 0xFFFE || c == 0xFFFF || Character.getType(c) == Character.SURROGATE)
                        safe.append('?');
                    else safe.appendCodePoint(c);
                });
        return safe.toString();
    }

    /** The template with each {@code %s} replaced by an escaped value. */
    static String fill(String template, Object... values) {
        return String.format(
                template,
                Stream.of(values).map(value -> escape(value.toString())).toArray());
    }
}
