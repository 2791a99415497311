package io.talkaround.hil.steptable;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The text of a case. A line {@code == NAME} opens a section, {@code #} a comment, and {@code |} separates cells. A row
 * whose first cell is empty goes on with the one above.
 */
public final class StepTable {
    /** A numbered step. {@code purpose} is empty if it has no verdict of its own, and may be a list: "4, 5". */
    record Entry(String number, String purpose, String text, List<Row> rows) {}

    private final Map<String, List<String>> sections = new HashMap<>();

    public StepTable(String text) {
        this(text, "none");
    }

    /** A section that opens with {@code == NAME if VARIANT} counts only in that variant. */
    public StepTable(String text, String variant) {
        List<String> section = new ArrayList<>();
        for (String line : text.lines().toList()) {
            if (line.startsWith("== "))
                section = sections.computeIfAbsent(
                        line.substring(3).strip().replace(" if " + variant, ""), name -> new ArrayList<>());
            else if (!line.isBlank() && !line.startsWith("#")) section.add(line);
        }
    }

    /** The resources beside {@code owner}, as one text. */
    public static StepTable load(Class<?> owner, String variant, List<String> resources) {
        StringBuilder text = new StringBuilder();
        for (String resource : resources) {
            try (InputStream in = requireNonNull(owner.getResourceAsStream(resource), resource)) {
                text.append(new String(in.readAllBytes(), UTF_8)).append('\n');
            } catch (IOException trouble) {
                throw new UncheckedIOException(trouble);
            }
        }
        return new StepTable(text.toString(), variant);
    }

    /** The section as it stands; empty if there is none. */
    public String text(String section) {
        return String.join("\n", sections.getOrDefault(section, List.of()));
    }

    /**
     * The named tables of the section "contents" as one, later ones overriding earlier ones. A table holds {@code
     * element = value} and the names of tables that it derives from, separated by semicolons.
     */
    public Map<String, String> contents(String names) {
        Map<String, String> elements = new LinkedHashMap<>();
        for (String name : names.split(" ", -1)) {
            if (name.isEmpty()) continue;
            for (String item : itemsOf(name)) {
                String[] sides = item.split("=", 2);
                if (sides.length == 1) elements.putAll(contents(item));
                else elements.put(sides[0].strip(), sides[1].strip());
            }
        }
        return elements;
    }

    private List<String> itemsOf(String name) {
        List<String> items = new ArrayList<>();
        String current = "";
        for (List<String> row : rows("contents", 2)) {
            if (!row.get(0).isEmpty()) current = row.get(0);
            if (current.equals(name))
                Stream.of(row.get(1).split(";", -1)).map(String::strip).forEach(items::add);
        }
        if (items.isEmpty()) throw new IllegalArgumentException("The case has no contents '" + name + "'.");
        return items;
    }

    /** Columns: step, test purpose, verb, what, contents, when, procedure. */
    List<Entry> steps() {
        List<Entry> steps = new ArrayList<>();
        for (List<String> cells : rows("steps", 7)) {
            if (!cells.get(0).isEmpty())
                steps.add(new Entry(cells.get(0), cells.get(1), cells.get(6), new ArrayList<>()));
            steps.get(steps.size() - 1).rows().add(new Row(cells.get(2), cells.get(3), cells.get(4), cells.get(5)));
        }
        return steps;
    }

    List<List<String>> rows(String section, int columns) {
        return text(section).lines().map(line -> cells(line, columns)).toList();
    }

    private static List<String> cells(String line, int columns) {
        List<String> cells = Stream.of(line.split("\\|", -1)).map(String::strip).toList();
        if (cells.size() != columns) throw new IllegalArgumentException("Not " + columns + " cells: " + line);
        return cells;
    }
}
