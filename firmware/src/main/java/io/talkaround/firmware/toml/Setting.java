package io.talkaround.firmware.toml;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * A key of a {@link Table}, or an element of a list. Each getter is empty if the value is absent, and also if it is
 * wrong, which it then reports to the file.
 */
public final class Setting {
    private final TomlFile file;
    private final Table parent;
    private final String key;
    private final @Nullable Object value;
    private final int line;

    Setting(TomlFile file, Table parent, String key, @Nullable Object value, int line) {
        this.file = file;
        this.parent = parent;
        this.key = key;
        this.value = value;
        this.line = line;
    }

    public boolean isGiven() {
        return value != null;
    }

    /** Where it stands; if it is not given, where its table starts. */
    public int line() {
        return line;
    }

    /** Makes its absence an error, which ends "Add {@code example}." */
    public Setting required(String example) {
        if (!isGiven()) parent.noteMissing(key, example);
        return this;
    }

    /** Reports an error of the caller's finding. The sentence follows the file, line and key. */
    public void refuse(String sentence) {
        file.report(line, parent.pathOf(key), sentence);
    }

    public Optional<Boolean> flag() {
        return as(Boolean.class, "true or false, without quotes");
    }

    public Optional<Integer> integer(int min, int max) {
        return longInteger(min, max).map(Long::intValue);
    }

    public Optional<Long> longInteger(long min, long max) {
        String range = min == max ? String.valueOf(min) : "a whole number from " + min + " to " + max;
        Optional<Long> number = as(Long.class, value instanceof String ? range + ", without quotes" : range);
        if (number.isEmpty() || (number.get() >= min && number.get() <= max)) return number;
        return wrong("is out of range. Use " + range + ".");
    }

    public Optional<String> text() {
        return as(String.class, "text in quotes");
    }

    /**
     * What the parser makes of the text. To refuse it, the parser throws {@link IllegalArgumentException} with the rest
     * of a sentence that starts with the value: "is not a pin. Use ...".
     */
    public <T> Optional<T> text(Function<String, T> parser) {
        try {
            return text().map(parser);
        } catch (IllegalArgumentException refusal) {
            return wrong(String.valueOf(refusal.getMessage()));
        }
    }

    /** Text that no error repeats. */
    public Optional<String> secret(Predicate<String> valid, String wanted) {
        if (value instanceof String text && valid.test(text)) return Optional.of(text);
        if (isGiven()) refuse("has to be " + wanted + ".");
        return Optional.empty();
    }

    /** The one of these words that the text is, in any letter case. */
    public Optional<String> oneOf(List<String> words) {
        String choices = Spelling.either(words.stream().map(Setting::quote).toList());
        return as(String.class, choices).flatMap(text -> {
            Optional<String> word =
                    words.stream().filter(text.strip()::equalsIgnoreCase).findFirst();
            if (word.isPresent()) return word;
            List<String> meant = Spelling.nearest(text, words);
            return wrong(
                    meant.isEmpty()
                            ? "is unknown. Use " + choices + "."
                            : "is unknown. Did you mean " + quote(meant.get(0)) + "?");
        });
    }

    /** The constant that the text names: "imminent-peril" for IMMINENT_PERIL. */
    public <E extends Enum<E>> Optional<E> oneOf(Class<E> type) {
        E[] constants = type.getEnumConstants();
        List<String> words = Arrays.stream(constants).map(Setting::wordFor).toList();
        return oneOf(words).map(word -> constants[words.indexOf(word)]);
    }

    /** How a file writes a constant. */
    public static String wordFor(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A time in the form of {@link Durations}. */
    public Optional<Duration> duration(Duration min, Duration max) {
        if (value instanceof Number) {
            return wrong("has no unit. Write \"" + value + "ms\" or \"" + value + "s\", with the quotes.");
        }
        return text(text -> Durations.parse(text, min, max));
    }

    /** The table; one without keys if there is none. Call it once for each setting. */
    public Table table() {
        Optional<TomlTable> content = as(TomlTable.class, "a table: keys under a header, or { key = value }");
        return file.open(content.orElse(null), parent.pathOf(key), line);
    }

    /** The elements of a list, which may be written as [[tables]]. */
    public List<Setting> list(int maxSize) {
        String wanted = value instanceof TomlTable
                ? "a list of tables: write [[" + parent.pathOf(key) + "]], with double brackets"
                : "a list in [ ]";
        TomlArray array = as(TomlArray.class, wanted).orElse(null);
        if (array == null) return List.of();
        if (array.size() > maxSize) {
            element(array, maxSize)
                    .refuse("there are " + array.size() + ", and the limit is " + maxSize + ". Take some out.");
            return List.of();
        }
        return IntStream.range(0, array.size()).mapToObj(i -> element(array, i)).toList();
    }

    /** Whether it is such a text. Nothing is reported. */
    public boolean holds(Predicate<String> wanted) {
        return value instanceof String text && wanted.test(text);
    }

    public boolean isFlag() {
        return value instanceof Boolean;
    }

    public boolean isEmptyList() {
        return value instanceof TomlArray array && array.isEmpty();
    }

    boolean isAbove(long limit) {
        return value instanceof Long number && number > limit;
    }

    static String quote(String text) {
        return '"' + Problems.excerpt(text) + '"';
    }

    private Setting element(TomlArray array, int index) {
        return new Setting(file, parent, key, array.get(index), file.lineOf(array.inputPositionOf(index)));
    }

    private <T> Optional<T> as(Class<T> type, String wanted) {
        if (value == null) return Optional.empty();
        if (type.isInstance(value)) return Optional.of(type.cast(value));
        refuse("found " + describe() + ", but it has to be " + wanted + ".");
        return Optional.empty();
    }

    private <T> Optional<T> wrong(String predicate) {
        refuse(describe() + " " + predicate);
        return Optional.empty();
    }

    private String describe() {
        if (value instanceof String text) return quote(text);
        if (value instanceof TomlTable) return "a table";
        if (value instanceof TomlArray) return "a list";
        return String.valueOf(value);
    }
}
