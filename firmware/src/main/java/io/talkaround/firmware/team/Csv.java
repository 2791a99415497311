package io.talkaround.firmware.team;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Rows of cells, as RFC 4180 has them, with any separator. */
final class Csv {
    /** The cells have no space at either end. */
    record Row(List<String> cells, int line) {
        String cell(int column) {
            return column >= 0 && column < cells.size() ? cells.get(column) : "";
        }
    }

    private static final Pattern ENDS = Pattern.compile("^[\\h\\v]++|(?<![\\h\\v])[\\h\\v]++$");

    final List<Row> rows = new ArrayList<>();

    /** Where a quote opens that is never closed; else 0. */
    int unclosedAt;

    /** Empty rows are left out. */
    Csv(String text, char separator) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        int line = 1, first = 1;
        boolean blank = true;
        for (int at = 0; at <= text.length(); at++) {
            char c = at < text.length() ? text.charAt(at) : '\n';
            if (c == '"' && unclosedAt > 0 && text.startsWith("\"", at + 1)) {
                cell.append(text.charAt(++at));
            } else if (c == '"' && (unclosedAt > 0 || blank)) {
                unclosedAt = unclosedAt > 0 ? 0 : line;
                blank = false;
            } else if (unclosedAt > 0 || (c != separator && c != '\n')) {
                cell.append(c);
                blank &= c == ' ';
            } else {
                cells.add(strip(cell.toString()));
                cell.setLength(0);
                blank = true;
            }
            if (c != '\n') continue;
            line++;
            if (unclosedAt > 0) continue;
            if (cells.stream().anyMatch(it -> !it.isEmpty())) rows.add(new Row(List.copyOf(cells), first));
            cells.clear();
            first = line;
        }
    }

    private static String strip(String cell) {
        return ENDS.matcher(cell).replaceAll("");
    }
}
