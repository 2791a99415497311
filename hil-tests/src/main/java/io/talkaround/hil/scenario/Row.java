package io.talkaround.hil.scenario;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One line of a table: {@code number | radios | event | states | consequences}. */
record Row(String number, List<String> radios, String event, List<String> states, List<String> consequences) {
    /** A line with no number belongs to the row before it. */
    static Row parse(String line, String numberBefore) {
        List<String> cells =
                Arrays.stream(line.split("\\|", -1)).map(String::strip).toList();
        if (cells.size() != 5) throw new IllegalArgumentException("A row has five columns: " + line);
        return new Row(
                cells.get(0).isEmpty() ? numberBefore : cells.get(0),
                List.of(cells.get(1).split(" +", -1)),
                cells.get(2),
                items(cells.get(3)),
                items(cells.get(4)));
    }

    /** Splits at the commas that are outside brackets. */
    static List<String> items(String list) {
        return Arrays.stream(list.split(",(?![^(]*\\))", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** A time such as {@code 40ms} or {@code 3s}. */
    static Duration duration(String text) {
        if (!text.matches("-?\\d+m?s")) throw new IllegalArgumentException("Not a time: " + text);
        long number = Long.parseLong(text.replaceAll("m?s", ""));
        return text.endsWith("ms") ? Duration.ofMillis(number) : Duration.ofSeconds(number);
    }

    String text() {
        return String.join(", ", radios) + ": " + (event.isEmpty() ? "at this point" : event);
    }

    String expected() {
        List<String> all = new ArrayList<>(states);
        all.addAll(consequences);
        return String.join(", ", radios) + ": " + (all.isEmpty() ? "no change" : String.join(", ", all));
    }
}
