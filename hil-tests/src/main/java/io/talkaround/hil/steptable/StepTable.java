package io.talkaround.hil.steptable;

import static java.util.stream.Collectors.joining;

import io.talkaround.firmware.toml.TextFile;
import io.talkaround.hil.steptable.Sections.Cells;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The steps, test purposes and message contents of a case. A row whose first cell is empty goes on with the one above. */
public final class StepTable {
    private static final int DEEPEST_DERIVATION = 32;

    /** A numbered step. {@code purposes} is empty if it has no verdict of its own. */
    record Entry(String number, List<String> purposes, String text, List<Row> rows) {}

    /** {@code element = rule} in a table of contents. With no rule, it names a table to derive from. */
    public record Element(String name, String rule, Line line) {}

    private final Sections sections;
    private final Mistakes mistakes;
    private final List<Entry> steps = new ArrayList<>();
    private final Map<String, String> purposes = new LinkedHashMap<>();
    private final Map<String, List<Element>> written = new LinkedHashMap<>();
    private final Map<String, Map<String, Element>> tables = new HashMap<>();

    /** It may be run only if this adds no mistake. */
    public StepTable(Sections sections, Mistakes mistakes) {
        this.sections = sections;
        this.mistakes = mistakes;
        readContents();
        readSteps();
        readPurposes();
    }

    /** A case's table takes the place of a shared one of the same name. */
    private void readContents() {
        Map<String, Line> firstLines = new HashMap<>();
        List<Element> table = null;
        for (Cells row : sections.rows("contents", "name", "elements")) {
            if (!row.get(0).isEmpty()) {
                Line earlier = firstLines.put(row.get(0), row.line());
                if (earlier != null && earlier.file().equals(row.line().file()))
                    mistakes.add(row.line(), "line " + earlier.number() + " has a table of this name already.");
                table = new ArrayList<>();
                written.put(row.get(0), table);
            } else if (table == null) {
                mistakes.add(row.line(), "the first table of contents needs a name.");
                continue;
            }
            for (String item : row.get(1).split(";", -1)) {
                if (item.isBlank()) continue;
                String[] sides = item.split("=", 2);
                if (sides.length == 1) table.add(new Element(item.strip(), "", row.line()));
                else if (sides[0].isBlank() || sides[1].isBlank())
                    mistakes.add(row.line(), TextFile.quote(item.strip()) + " is not of the form element = value.");
                else table.add(new Element(sides[0].strip(), sides[1].strip(), row.line()));
            }
        }
        written.keySet().forEach(name -> derive(name, firstLines.getOrDefault(name, new Line("", 1, "")), List.of()));
    }

    private Map<String, Element> derive(String name, Line namedAt, List<String> within) {
        Map<String, Element> done = tables.get(name);
        if (done != null) return done;
        Map<String, Element> elements = new LinkedHashMap<>();
        List<Element> items = written.get(name);
        if (items == null) {
            mistakes.add(namedAt, TextFile.unknown("table of contents", name, new TreeSet<>(written.keySet())));
        } else if (within.contains(name) || within.size() == DEEPEST_DERIVATION) {
            mistakes.add(
                    namedAt,
                    "the table " + TextFile.quote(name) + " derives from itself, or through more than "
                            + DEEPEST_DERIVATION + " others.");
        } else {
            List<String> path = Stream.concat(within.stream(), Stream.of(name)).toList();
            for (Element item : items) {
                if (!item.rule().isEmpty()) elements.put(item.name(), item);
                else for (String base : words(item.name(), " ")) elements.putAll(derive(base, item.line(), path));
            }
            tables.put(name, elements);
        }
        return elements;
    }

    private void readSteps() {
        for (Cells row : sections.rows("steps", "step", "TP", "verb", "what", "contents", "when", "procedure")) {
            String number = row.get(0);
            if (!number.isEmpty() || steps.isEmpty()) {
                if (number.isEmpty()) mistakes.add(row.line(), "the first step needs a number.");
                if (steps.stream().anyMatch(step -> step.number().equals(number)))
                    mistakes.add(row.line(), "there is a step " + TextFile.quote(number) + " already.");
                steps.add(new Entry(number, words(row.get(1), ","), row.get(6), new ArrayList<>()));
            } else if (!row.get(1).isEmpty()) {
                mistakes.add(row.line(), "a test purpose belongs in the row that has the step's number.");
            }
            for (String name : words(row.get(4), " ")) derive(name, row.line(), List.of());
            steps.get(steps.size() - 1)
                    .rows()
                    .add(new Row(row.get(2).toLowerCase(Locale.ROOT), row.get(3), row.get(4), row.get(5), row.line()));
        }
    }

    private void readPurposes() {
        for (Cells row : sections.rows("purposes", "TP", "text")) {
            if (purposes.put(row.get(0), row.get(1)) != null)
                mistakes.add(row.line(), "there is a test purpose " + TextFile.quote(row.get(0)) + " already.");
            if (steps.stream().noneMatch(step -> step.purposes().contains(row.get(0))))
                mistakes.add(row.line(), "no step has this test purpose in its second cell, so it could never pass.");
        }
        for (Entry step : steps) {
            for (String purpose : step.purposes()) {
                if (!purposes.containsKey(purpose))
                    mistakes.add(
                            step.rows().get(0).line(),
                            "the section \"purposes\" has no test purpose " + TextFile.quote(purpose) + ".");
            }
        }
    }

    private static List<String> words(String text, String separator) {
        return Stream.of(text.split(separator, -1))
                .map(String::strip)
                .filter(word -> !word.isEmpty())
                .toList();
    }

    public List<Line> lines(String section) {
        return sections.lines(section);
    }

    /** The section as it stands; empty if there is none. */
    public String text(String section) {
        return lines(section).stream().map(Line::text).collect(joining("\n"));
    }

    /** The row's tables of contents as one, later ones overriding earlier ones. */
    public List<Element> elements(Row row) {
        Map<String, Element> elements = new LinkedHashMap<>();
        for (String name : words(row.contents(), " ")) elements.putAll(tables.getOrDefault(name, Map.of()));
        return List.copyOf(elements.values());
    }

    /** The same, as the rule for each element. */
    public Map<String, String> contents(Row row) {
        Map<String, String> rules = new LinkedHashMap<>();
        elements(row).forEach(element -> rules.put(element.name(), element.rule()));
        return rules;
    }

    public Map<String, List<Row>> rowsByStep() {
        Map<String, List<Row>> rows = new LinkedHashMap<>();
        steps.forEach(step -> rows.put(step.number(), step.rows()));
        return rows;
    }

    List<Entry> steps() {
        return steps;
    }

    /** The text of each, by its number. */
    Map<String, String> purposes() {
        return purposes;
    }
}
