package io.talkaround.firmware.toml;

import static java.lang.String.CASE_INSENSITIVE_ORDER;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlTable;

/** A table of a {@link TomlFile}. Its keys match in any letter case. */
public final class Table {
    private final TomlFile file;
    private final @Nullable TomlTable content;
    private final String path;
    private final int line;
    private final Map<String, String> spellings = new TreeMap<>(CASE_INSENSITIVE_ORDER);
    private final Set<String> known = new TreeSet<>(CASE_INSENSITIVE_ORDER);
    private final Map<String, String> examplesOfMissing = new LinkedHashMap<>();

    /** With no content, it stands for a table that the file lacks. */
    Table(TomlFile file, @Nullable TomlTable content, String path, int line) {
        this.file = file;
        this.content = content;
        this.path = path;
        this.line = line;
        if (content == null) return;
        for (String key : content.keySet()) {
            String first = spellings.putIfAbsent(key, key);
            if (first != null) {
                setting(key, key)
                        .refuse("is also given on line " + setting(first, first).line() + ". Keep one of the two.");
            }
        }
    }

    /** The setting, given or not. Asking for it makes the key a known one. */
    public Setting get(String key) {
        known.add(key);
        return setting(key, spellings.get(key));
    }

    /** Takes all that nobody has asked for, or only the tables among it, for another file's reader to judge. */
    public List<Entry> handOn(boolean tablesOnly) {
        List<Entry> entries = new ArrayList<>();
        if (content == null) return entries;
        for (String key : spellings.values()) {
            if (knows(key) || (tablesOnly && !content.isTable(List.of(key)))) continue;
            known.add(key);
            flatten(content, List.of(key), entries);
        }
        entries.sort(Comparator.comparingInt(Entry::line));
        return entries;
    }

    private void flatten(TomlTable from, List<String> keys, List<Entry> into) {
        Object value = requireNonNull(from.get(keys));
        if (value instanceof TomlTable table && !table.isEmpty()) {
            for (String key : table.keySet())
                flatten(from, Stream.concat(keys.stream(), Stream.of(key)).toList(), into);
        } else {
            into.add(new Entry(
                    keys.stream().map(key -> key.toLowerCase(Locale.ROOT)).toList(),
                    Entry.toml(value),
                    file.lineOf(requireNonNull(from.inputPositionOf(keys)))));
        }
    }

    private Setting setting(String key, @Nullable String spelling) {
        if (content == null || spelling == null) return new Setting(file, this, key, null, line);
        List<String> keyPath = List.of(spelling);
        int keyLine = file.lineOf(requireNonNull(content.inputPositionOf(keyPath)));
        return new Setting(file, this, key, content.get(keyPath), keyLine);
    }

    String pathOf(String key) {
        return path.isEmpty() ? key : path + "." + key;
    }

    boolean knows(String key) {
        return known.contains(key);
    }

    void noteMissing(String key, String example) {
        examplesOfMissing.put(key, example);
    }

    void reportUnknownAndMissingKeys() {
        if (content == null) return; // if the table is needed, its parent says so once
        for (String key : spellings.values()) {
            if (knows(key)) continue;
            List<String> meant = Spelling.nearest(key, known);
            meant.forEach(examplesOfMissing::remove); // one slip, one error
            setting(key, key).refuse("unknown key. " + advice(key, meant));
        }
        examplesOfMissing.forEach((key, example) -> file.report(line, pathOf(key), "missing. Add " + example + "."));
    }

    private String advice(String key, List<String> meant) {
        if (!meant.isEmpty()) return "Did you mean " + Spelling.either(meant) + "?";
        return file.tableThatKnows(key)
                .map(home -> home.path.isEmpty()
                        ? "It belongs at the top, before any table."
                        : "It belongs in the table " + home.path + ".")
                .orElseGet(() -> "The keys here are " + String.join(", ", known) + ".");
    }
}
