package io.talkaround.firmware.terminal;

import java.util.ArrayList;
import java.util.List;

/** Fits text into a terminal's cells. Terminals disagree on widths, so a character that may be wide counts as wide. */
final class Cells {
    private static final String GAP = "..";

    private Cells() {}

    static int width(String text) {
        int width = 0;
        for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) width += width(text.codePointAt(at));
        return width;
    }

    private static int width(int c) {
        if (c < 0x300) return 1;
        // The emoji selector makes the sign before it wide.
        if (Character.getType(c) == Character.NON_SPACING_MARK) return c == 0xFE0F ? 1 : 0;
        return c < 0x1100 || (c >= 0x1200 && c < 0x2300) ? 1 : 2;
    }

    static String padded(String text, int width) {
        return text + " ".repeat(Math.max(0, width - width(text)));
    }

    static String head(String text, int width) {
        int end = 0;
        for (int left = width; end < text.length(); end = text.offsetByCodePoints(end, 1)) {
            left -= width(text.codePointAt(end));
            if (left < 0) break;
        }
        return text.substring(0, end);
    }

    static String tail(String text, int width) {
        int start = text.length();
        for (int left = width; start > 0; start = text.offsetByCodePoints(start, -1)) {
            left -= width(text.codePointBefore(start));
            if (left < 0) break;
        }
        return text.substring(start);
    }

    /** An ID loses its scheme and its domain first, and then its middle: a team's IDs often differ only at the end. */
    static String shortened(String name, int width) {
        if (width(name) <= width) return name;
        int at = name.indexOf('@');
        if (name.startsWith("sip:") && at > 0) return shortened(name.substring("sip:".length(), at), width);
        if (width <= GAP.length()) return head(name, width);
        int half = (width - GAP.length()) / 2;
        return head(name, width - GAP.length() - half) + GAP + tail(name, half);
    }

    /** Breaks at a space where there is one, and indents the rows after the first. */
    static List<String> wrapped(String text, int width, int indent) {
        List<String> rows = new ArrayList<>();
        String margin = "";
        for (String rest = text; !rest.isEmpty(); margin = " ".repeat(Math.min(indent, width / 4))) {
            String row = head(rest, Math.max(2, width - margin.length()));
            int space = row.lastIndexOf(' ');
            if (row.length() < rest.length() && rest.charAt(row.length()) != ' ' && space > indent)
                row = row.substring(0, space);
            rows.add(margin + row);
            rest = rest.substring(row.length()).stripLeading();
        }
        return rows;
    }
}
