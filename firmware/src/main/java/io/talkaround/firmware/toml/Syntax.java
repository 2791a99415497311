package io.talkaround.firmware.toml;

import io.talkaround.firmware.cli.Failure;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/** Runs tomlj, and retells its errors with the file's own line numbers, the key, and the mend for the usual slips. */
final class Syntax {
    private static final int MAX_NESTING = 8;
    private static final TomlParseOptions OPTIONS =
            TomlParseOptions.sourceless().withMaxNestingDepth(MAX_NESTING);

    /** Far more errors than cutting a good file short can cause. */
    private static final int HOPELESS = 100;

    private static final int MAX_MESSAGE = 200;
    private static final Pattern POSITION = Pattern.compile("line (\\d{1,9}), column \\d+");
    private static final Pattern CURLY_QUOTE = Pattern.compile("[\\u2018-\\u201F]");
    private static final Pattern UNQUOTED = Pattern.compile("[^=]*+= *+([\\w:][\\w:@./ -]*+)");

    private static final Pattern SECRET_LINE = Pattern.compile("(?i)\\s*+(\\w++\\.)*+(pin|password)\\b");

    private Syntax() {}

    static TomlTable parse(SettingLines lines, Problems problems) throws Failure {
        String text = lines.joined();
        // tomlj keeps every error with its stack trace, so a big file of something else would fill a radio's heap.
        for (int end : lines.stages()) {
            List<TomlParseError> errors = inOrder(Toml.parse(text.substring(0, end), OPTIONS));
            if (errors.size() > HOPELESS) report(errors.subList(0, HOPELESS / 2), lines, problems);
            problems.throwIfAny();
        }
        TomlParseResult parsed = Toml.parse(text, OPTIONS);
        report(inOrder(parsed), lines, problems);
        problems.throwIfAny();
        return parsed;
    }

    private static List<TomlParseError> inOrder(TomlParseResult parsed) {
        return parsed.errors().stream()
                .sorted(Comparator.comparingInt(error -> error.position().line()))
                .toList();
    }

    private static void report(List<TomlParseError> errors, SettingLines lines, Problems problems) {
        int lastLine = 0;
        for (TomlParseError error : errors) {
            int line = error.position().line();
            if (line == lastLine) continue; // the others on a line follow from the first
            lastLine = line;
            String text = lines.textOf(line);
            if (SECRET_LINE.matcher(text).lookingAt()) { // the error would quote it
                problems.add(
                        lines.numberOf(line),
                        SettingLines.keyOf(text),
                        "not valid TOML. Give it once, in straight quotes.");
                continue;
            }
            String message = POSITION.matcher(String.valueOf(error.getMessage()))
                    .replaceAll(position -> "line " + lines.numberOf(Integer.parseInt(position.group(1))));
            String cause = message.length() > MAX_MESSAGE ? Problems.excerpt(message) : message;
            problems.add(
                    lines.numberOf(line),
                    SettingLines.keyOf(text),
                    "not valid TOML. " + cause + "." + mend(message, text));
        }
    }

    private static String mend(String message, String line) {
        if (message.contains("previously defined")) return " Keep one of the two.";
        if (!message.startsWith("Unexpected")) return "";
        if (CURLY_QUOTE.matcher(line).find()) return " Use straight quotes (\"), not curly ones.";
        Matcher unquoted = UNQUOTED.matcher(line);
        if (!unquoted.matches()) return "";
        return " Text goes in quotes: " + Setting.quote(unquoted.group(1).strip()) + ".";
    }
}
