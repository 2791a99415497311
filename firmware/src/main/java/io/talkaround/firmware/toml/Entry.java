package io.talkaround.firmware.toml;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * A value that one file hands on to another, whose reader judges it.
 *
 * @param keys the way to it, in lower case
 * @param value as TOML, on one line
 * @param line where it stands in the first file
 */
public record Entry(List<String> keys, String value, int line) {
    /** {@code keys} are parted by dots. */
    public static Entry of(String keys, Object value, int line) {
        return new Entry(List.of(keys.split("\\.", -1)), toml(value), line);
    }

    /** Such as {@code security.integrity = true}. */
    public String assignment() {
        return keys.stream().map(Entry::key).collect(joining(".")) + " = " + value;
    }

    public static String key(String key) {
        return key.matches("[\\w-]+") ? key : toml(key);
    }

    public static String toml(Object value) {
        if (value instanceof String text) return quote(text);
        if (value instanceof TomlArray array) return toml(array.toList());
        if (value instanceof List<?> list) return list.stream().map(Entry::toml).collect(joining(", ", "[", "]"));
        if (value instanceof TomlTable table) {
            return table.entrySet().stream()
                    .map(entry -> key(entry.getKey()) + " = " + toml(entry.getValue()))
                    .collect(joining(", ", "{ ", " }"));
        }
        boolean plain =
                value instanceof Boolean || (value instanceof Number number && Double.isFinite(number.doubleValue()));
        return plain ? value.toString() : quote(value.toString());
    }

    private static String quote(String text) {
        StringBuilder quoted = new StringBuilder("\"");
        text.codePoints().forEach(c -> {
            if (c == '"' || c == '\\') quoted.append('\\');
            if (Character.isISOControl(c)) quoted.append("\\u%04x".formatted(c));
            else quoted.appendCodePoint(c);
        });
        return quoted.append('"').toString();
    }

    /** The value may be a password. */
    @Override
    public String toString() {
        return String.join(".", keys);
    }
}
