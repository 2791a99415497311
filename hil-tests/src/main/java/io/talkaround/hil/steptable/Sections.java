package io.talkaround.hil.steptable;

import io.talkaround.firmware.toml.TextFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The lines of a case's files by section. A line {@code == NAME} opens a section, and {@code #} a comment. */
public final class Sections {
    private static final List<String> NAMES =
            List.of("title", "source", "bearer", "purposes", "codeplug", "steps", "contents");
    private static final List<String> VARIANTS = List.of("none", "srtp");
    private static final Pattern HEADING = Pattern.compile("==\\s*(.*?)(?: if (.*))?");

    private final Map<String, List<Line>> lines = new HashMap<>();
    private final String variant;
    private final Mistakes mistakes;

    /** A section that opens with {@code == NAME if VARIANT} counts only in that variant. */
    public Sections(String variant, Mistakes mistakes) {
        this.variant = variant;
        this.mistakes = mistakes;
    }

    public Sections add(String file, String text) {
        List<Line> section = null;
        int number = 0;
        for (String raw : text.lines().toList()) {
            // Text copied from a page has no-break spaces.
            Line line = new Line(file, ++number, raw.replaceAll("\\h", " ").strip());
            if (line.text().isEmpty() || line.text().startsWith("#")) continue;
            if (line.text().startsWith("==")) {
                section = open(line);
            } else if (section != null) {
                section.add(line);
            } else {
                mistakes.add(line, "this is in no section. Put # before it, or a line such as \"== steps\" above it.");
                section = new ArrayList<>();
            }
        }
        return this;
    }

    private List<Line> open(Line line) {
        Matcher heading = HEADING.matcher(tidy(line.text()).toLowerCase(Locale.ROOT));
        String name = heading.matches() ? heading.group(1) : line.text();
        if (!NAMES.contains(name)) {
            mistakes.add(line, TextFile.unknown("section", name, NAMES));
            return new ArrayList<>();
        }
        String only = heading.group(2);
        if (only == null || only.equals(variant)) return lines.computeIfAbsent(name, any -> new ArrayList<>());
        if (!VARIANTS.contains(only)) mistakes.add(line, TextFile.unknown("protection", only, VARIANTS));
        return new ArrayList<>();
    }

    public List<Line> lines(String section) {
        return lines.getOrDefault(section, List.of());
    }

    record Cells(Line line, List<String> cells) {
        String get(int column) {
            return cells.get(column);
        }
    }

    /** The section's lines, cut at each {@code |}. */
    List<Cells> rows(String section, String... columns) {
        List<Cells> rows = new ArrayList<>();
        for (Line line : lines(section)) {
            List<String> cells =
                    Stream.of(line.text().split("\\|", -1)).map(Sections::tidy).toList();
            if (cells.size() == columns.length) rows.add(new Cells(line, cells));
            else
                mistakes.add(
                        line,
                        "a row of \"" + section + "\" has " + columns.length + " cells (" + String.join(" | ", columns)
                                + "), and this one has " + cells.size() + ".");
        }
        return rows;
    }

    private static String tidy(String text) {
        return text.strip().replaceAll(" +", " ");
    }
}
