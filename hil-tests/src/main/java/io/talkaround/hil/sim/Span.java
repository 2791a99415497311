package io.talkaround.hil.sim;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A number from the command line, or a range such as {@code 0..30%} from which each seed takes its own value. */
record Span(double from, double to) {
    private static final Pattern NUMBER = Pattern.compile("\\s*(\\d{1,9}(?:\\.\\d{1,20})?|\\.\\d{1,20})\\s*(%?)\\s*");

    /** Empty unless the text is a number or a rising range. A percent sign at the end holds for both ends. */
    static Optional<Span> parse(String text) {
        int dots = text.indexOf("..");
        Matcher from = NUMBER.matcher(dots < 0 ? text : text.substring(0, dots));
        Matcher to = NUMBER.matcher(dots < 0 ? text : text.substring(dots + 2));
        if (!from.matches() || !to.matches()) return Optional.empty();
        boolean percent = !to.group(2).isEmpty();
        return Optional.of(new Span(value(from, percent || !from.group(2).isEmpty()), value(to, percent)))
                .filter(span -> span.from <= span.to);
    }

    private static double value(Matcher number, boolean percent) {
        return new BigDecimal(number.group(1)).movePointLeft(percent ? 2 : 0).doubleValue();
    }

    boolean isWithin(double least, double most) {
        return from >= least && to <= most;
    }

    /** One of {@code steps} + 1 evenly spread values, both ends among them; consecutive seeds take them in turn. */
    double at(long seed, int steps) {
        if (from == to) return from;
        return Math.round((from + (to - from) * Math.floorMod(seed, steps + 1) / steps) * 1e9) / 1e9;
    }

    @Override
    public String toString() {
        return Scenario.plain(from) + (from == to ? "" : ".." + Scenario.plain(to));
    }
}
