package io.talkaround.flash.bundle;

import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers with dots, and perhaps a label after a hyphen, which comes before the same numbers without one. */
public record Version(String text) implements Comparable<Version> {
    private static final Pattern FORM = Pattern.compile(
            "v?([0-9]{1,18}(?:\\.[0-9]{1,18}){0,7})(?:-([0-9A-Za-z.-]{1,40}))?(?:\\+[0-9A-Za-z.-]{1,40})?");
    private static final Pattern PIECE = Pattern.compile("[0-9]+|[A-Za-z]+");

    public static Version parse(String text) throws Refused {
        if (FORM.matcher(text).matches()) return new Version(text);
        throw new Refused("'" + text + "' is not a version. Write it like 1.4.0 or 2.0-rc1.");
    }

    @Override
    public int compareTo(Version other) {
        int byNumbers = compare(group(1), other.group(1));
        if (byNumbers != 0) return byNumbers;
        if (group(2).isEmpty() || other.group(2).isEmpty())
            return Boolean.compare(group(2).isEmpty(), other.group(2).isEmpty());
        return compare(group(2), other.group(2));
    }

    private List<String> group(int number) {
        Matcher parts = FORM.matcher(text);
        String group = parts.matches() ? Objects.toString(parts.group(number), "") : "";
        return PIECE.matcher(group).results().map(MatchResult::group).toList();
    }

    private static int compare(List<String> these, List<String> those) {
        for (int i = 0; i < Math.max(these.size(), those.size()); i++) {
            String one = i < these.size() ? these.get(i) : "0";
            String other = i < those.size() ? those.get(i) : "0";
            int order = (one + other).matches("[0-9]+")
                    ? new BigInteger(one).compareTo(new BigInteger(other))
                    : one.compareTo(other);
            if (order != 0) return order;
        }
        return 0;
    }

    @Override
    public String toString() {
        return text;
    }
}
