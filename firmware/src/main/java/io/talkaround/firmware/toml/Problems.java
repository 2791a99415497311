package io.talkaround.firmware.toml;

import static java.util.stream.Collectors.joining;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What is wrong with one file: the first few errors by line, and a count of the rest. */
final class Problems {
    private static final int MAX_SHOWN = 20;
    private static final int MAX_EXCERPT = 80;

    private record Problem(int line, String text) {}

    private final String fileName;
    private final List<Problem> shown = new ArrayList<>();
    private int notShown;

    Problems(String fileName) {
        this.fileName = Printable.of(fileName);
    }

    /** The start of a text from the file, short enough for a message. */
    static String excerpt(String text) {
        if (text.codePointCount(0, text.length()) <= MAX_EXCERPT) return text;
        return text.substring(0, text.offsetByCodePoints(0, MAX_EXCERPT)) + "...";
    }

    void add(int line, String key, String sentence) {
        shown.add(new Problem(line, Printable.of(key.isEmpty() ? sentence : excerpt(key) + ": " + sentence)));
        shown.sort(Comparator.comparingInt(Problem::line));
        if (shown.size() > MAX_SHOWN) {
            shown.remove(MAX_SHOWN);
            notShown++;
        }
    }

    void throwIfAny() throws Failure {
        if (shown.isEmpty()) return;
        String list = shown.stream()
                .map(problem -> fileName + ":" + problem.line() + ": " + problem.text())
                .collect(joining("\n"));
        throw Failure.badInput(notShown == 0 ? list : list + "\n" + fileName + ": and at least " + notShown + " more.");
    }
}
