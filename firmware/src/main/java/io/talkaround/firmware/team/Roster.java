package io.talkaround.firmware.team;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.Entry;
import io.talkaround.firmware.toml.TextFile;
import io.talkaround.flash.bundle.Item;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A list of names and groups from a spreadsheet, as the tables of a team file.
 *
 * @param groups each as it was first spelt, with that line
 * @param notes what was passed over or changed, for the user
 */
record Roster(Map<String, Integer> groups, List<Row> rows, List<String> notes) {
    record Row(List<Entry> entries, int line) {}

    static final Roster EXAMPLE = new Roster(
            Map.of("command", 1),
            Stream.of("r1", "r2")
                    .map(name -> new Row(List.of(Entry.of("name", name, 1)), 1))
                    .toList(),
            List.of());

    /** Rows that may stand above the headings. */
    private static final int MAX_TITLES = 20;

    private static final List<String> NAMES =
            List.of("name", "names", "radio", "radioname", "callsign", "member", "user");
    private static final List<String> OTHERS = List.of("label", "address", "board", "interface", "priority");
    private static final Pattern GROUPS = Pattern.compile("(talk)?groups?[0-9]*");

    /** A sum under the last row, or a rule. */
    private static final Pattern FOOTER = Pattern.compile("(?i)((grand )?totals?|sum|count)\\b:?[ 0-9]*|\\p{Punct}+");

    static Roster read(Path path) throws Failure {
        TextFile file = new TextFile(path, "roster");
        Csv csv = Stream.of(',', ';', '\t', '|')
                .map(separator -> new Csv(file.text(), separator))
                .max(Comparator.<Csv>comparingInt(
                                it -> headingsOf(it).map(Roster::known).orElse(0))
                        .thenComparingLong(it -> it.rows.stream()
                                .filter(row -> row.cells().size() > 1)
                                .count()))
                .orElseThrow();
        if (csv.unclosedAt > 0)
            file.report(csv.unclosedAt, "a quote opens here, and is never closed. Save the sheet as CSV again.");
        file.finish();
        Optional<Csv.Row> headings = headingsOf(csv);
        List<Csv.Row> body = csv.rows.stream()
                .filter(row -> row.line() > headings.map(Csv.Row::line).orElse(0))
                .toList();
        if (headings.isEmpty()) body = withoutTitles(body, file);
        if (body.isEmpty())
            file.report(1, "it lists nobody. Give it the columns name and groups, and a row for each radio.");
        if (body.size() > TeamReader.MAX_RADIOS)
            file.report(
                    body.get(TeamReader.MAX_RADIOS).line(), "a team has at most " + TeamReader.MAX_RADIOS + " radios.");
        file.finish();
        Roster roster = new Roster(new LinkedHashMap<>(), new ArrayList<>(), new ArrayList<>());
        roster.take(headings.map(Csv.Row::cells).orElse(List.of("name", "groups")), body, file);
        file.finish();
        if (roster.groups.isEmpty()) roster.groups.put("all", 1);
        return roster;
    }

    private static Optional<Csv.Row> headingsOf(Csv csv) {
        return csv.rows.stream()
                .limit(MAX_TITLES)
                .filter(row ->
                        nameColumnOf(row.cells().stream().map(Roster::plain).toList()) >= 0)
                .max(Comparator.comparingInt(Roster::known));
    }

    /** Negative if these are no headings. Beside one of groups, any heading will do for the names, such as "Full name". */
    private static int nameColumnOf(List<String> headings) {
        IntStream known = NAMES.stream().mapToInt(headings::indexOf).filter(at -> at >= 0);
        boolean hasGroups = headings.stream().anyMatch(heading -> heading.matches("(talk)?groups?"));
        int[] others = IntStream.range(0, hasGroups ? headings.size() : 0)
                .filter(at -> !headings.get(at).isEmpty() && !isKnown(headings.get(at)))
                .toArray();
        IntStream likely = IntStream.of(others).filter(at -> headings.get(at).contains("name"));
        return IntStream.concat(known, IntStream.concat(likely, IntStream.of(others)))
                .findFirst()
                .orElse(-1);
    }

    private static int known(Csv.Row row) {
        return (int)
                row.cells().stream().map(Roster::plain).filter(Roster::isKnown).count();
    }

    private static boolean isKnown(String heading) {
        return NAMES.contains(heading)
                || OTHERS.contains(heading)
                || GROUPS.matcher(heading).matches();
    }

    private static String plain(String heading) {
        return heading.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }

    /** With no headings, the names come first and the groups after them. A title could pass for a member of all groups. */
    private static List<Csv.Row> withoutTitles(List<Csv.Row> all, TextFile file) {
        List<Csv.Row> rows =
                all.stream().filter(row -> !row.cell(0).startsWith("sep=")).toList();
        if (rows.isEmpty() || rows.stream().allMatch(row -> row.cell(1).isEmpty())) return rows;
        List<Csv.Row> body = rows.stream()
                .dropWhile(row -> row.cell(1).isEmpty() && row.cell(0).contains(" "))
                .toList();
        if (body.size() < rows.size())
            file.report(
                    rows.get(0).line(),
                    "this may be a title or a member. Add a row with the headings name and groups above the first member.");
        return body;
    }

    private void take(List<String> written, List<Csv.Row> body, TextFile file) {
        List<String> headings = written.stream().map(Roster::plain).toList();
        int nameAt = nameColumnOf(headings);
        for (int at = 0; at < headings.size(); at++) {
            String heading = headings.get(at);
            if (at != nameAt && !written.get(at).isEmpty() && (NAMES.contains(heading) || !isKnown(heading)))
                notes.add("The column " + TextFile.quote(written.get(at))
                        + " is passed over. Those that count are name, groups, " + String.join(", ", OTHERS) + ".");
        }
        Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Csv.Row row : body) groupsIn(row, headings).forEach(group -> spellings.putIfAbsent(group, group));
        for (Csv.Row row : body) {
            int line = row.line();
            String name = TeamReader.tidy(row.cell(nameAt));
            if (row.cells().stream().map(Roster::plain).toList().equals(headings)) continue; // of a later page
            if (FOOTER.matcher(name).matches()
                    && groupsIn(row, headings).stream().noneMatch(group -> group.matches(".*\\p{L}.*"))) {
                notes.add(TextFile.quote(name) + " on line " + line + " is not taken for a member.");
                continue;
            }
            if (name.isEmpty()) file.report(line, "this row has no name. Give it one, or empty the row.");
            List<Entry> entries = new ArrayList<>(List.of(Entry.of("name", nameFor(name, line), line)));
            for (String key : OTHERS) {
                String value = TeamReader.tidy(row.cell(headings.indexOf(key)));
                if (key.equals("label")
                        && value.isEmpty()
                        && !TeamReader.NAME.matcher(name).matches()) value = name;
                boolean isNumber = key.equals("priority") && value.matches("[0-9]{1,9}([.,]0+)?");
                if (isNumber) entries.add(Entry.of(key, Integer.parseInt(value.replaceFirst("[.,].*", "")), line));
                else if (!value.isEmpty()) entries.add(Entry.of(key, value, line));
            }
            List<String> own = groupsIn(row, headings).stream()
                    .flatMap(group -> apart(group, spellings.keySet()))
                    .map(group -> spellings.getOrDefault(group, group))
                    .distinct()
                    .toList();
            own.forEach(group -> groups.putIfAbsent(group, line));
            if (!own.isEmpty()) entries.add(Entry.of("groups", own, line));
            rows.add(new Row(entries, line));
        }
    }

    /** Cells past the last heading belong to it: a list of groups may have lost its quotes. */
    private static List<String> groupsIn(Csv.Row row, List<String> headings) {
        List<String> named = new ArrayList<>();
        String heading = "";
        for (int at = 0; at < row.cells().size(); at++) {
            if (at < headings.size() && !headings.get(at).isEmpty()) heading = headings.get(at);
            if (!GROUPS.matcher(heading).matches()) continue;
            Stream.of(row.cell(at).split("[,;|\\n]", -1))
                    .map(TeamReader::tidy)
                    .filter(group -> !group.isEmpty())
                    .forEach(named::add);
        }
        return named;
    }

    /** A group's name may have spaces, so they part only words that are each a group in some other row. */
    private static Stream<String> apart(String cell, Set<String> known) {
        List<String> words = List.of(cell.split("[\\h/+]+", -1));
        return known.containsAll(words) ? words.stream() : Stream.of(cell);
    }

    /** "Zoë Lee" cannot stand in an ID, and becomes the label of zoe-lee. */
    private String nameFor(String written, int line) {
        if (TeamReader.NAME.matcher(written).matches()) return written;
        String plain = Normalizer.normalize(written, Normalizer.Form.NFKD)
                .toLowerCase(Locale.ROOT)
                .replaceAll("\\p{M}", "")
                .replaceAll("[^a-z0-9]+", "-")
                .replaceAll("^-|-$", "");
        String name = plain.isEmpty()
                ? "radio-" + Item.hashOf(written.getBytes(UTF_8)).substring(0, 6)
                : plain;
        notes.add(TextFile.quote(written) + " on line " + line + " is the radio " + name + ".");
        return name;
    }
}
