package io.talkaround.firmware.toml;

import io.talkaround.firmware.cli.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines of a file that hold settings, each with its number in the file.
 *
 * <p>tomlj takes quadratic time over a run of blank or comment lines (seconds for a commented-out page), and heap for
 * each token. So it gets only these lines, and only if their tokens fit a radio's heap. On the way, table headers and
 * booleans are put in lower case, and the no-break spaces that come with text copied from a page become spaces.
 */
final class SettingLines {
    private static final int MAX_LINES = 14_000;
    private static final int MAX_TOKENS = 85_000;
    private static final int TOKENS_PER_STAGE = 15_000;
    private static final int KEY_LETTERS_PER_TOKEN = 4;

    private static final Pattern DIGITS = Pattern.compile("\\d++");
    private static final Pattern KEY = Pattern.compile("\\s*+(?:\\[++([^]]*+)|([^=#]*+)=)");

    private record Line(int number, String text) {}

    private final String source;
    private final List<Line> lines = new ArrayList<>();
    private final StringBuilder line = new StringBuilder();
    private final List<Integer> stages = new ArrayList<>();
    private int joinedLength;
    private int at;
    private int number = 1;
    private int tokens;
    private int openBrackets;
    private boolean started;
    private boolean inHeader;

    /** The quotes that will end the string being read; empty outside strings. */
    private String closingQuotes = "";

    private SettingLines(String source) {
        this.source = source;
    }

    static SettingLines of(String source, Problems problems) throws Failure {
        SettingLines found = new SettingLines(source);
        while (found.at < source.length()) {
            found.step();
            if (found.tokens / TOKENS_PER_STAGE > found.stages.size()) {
                found.stages.add(found.joinedLength + found.line.length());
            }
            if (found.tokens > MAX_TOKENS || found.lines.size() > MAX_LINES) {
                problems.add(
                        found.number,
                        "",
                        "the file has more settings than a radio can hold (at most " + MAX_LINES
                                + " lines of them, and " + MAX_TOKENS + " words and signs). Take some out.");
                problems.throwIfAny();
            }
        }
        found.endLine();
        return found;
    }

    /** The key or table name that a line starts with; empty if it has none. */
    static String keyOf(String line) {
        Matcher key = KEY.matcher(line);
        return key.lookingAt() ? key.group(key.group(1) != null ? 1 : 2).strip() : "";
    }

    boolean isEmpty() {
        return lines.isEmpty();
    }

    String joined() {
        return String.join("\n", lines.stream().map(Line::text).toList());
    }

    /** Places in {@link #joined()} with a bounded number of tokens between them; none in a file of ordinary size. */
    List<Integer> stages() {
        return stages;
    }

    /** The number in the file of a line of {@link #joined()}. */
    int numberOf(int joinedLine) {
        return line(joinedLine).number();
    }

    String textOf(int joinedLine) {
        return line(joinedLine).text();
    }

    private Line line(int joinedLine) {
        return lines.get(Math.min(joinedLine, lines.size()) - 1);
    }

    private void step() {
        char c = source.charAt(at);
        if (c == '\n') {
            endLine();
            at++;
        } else if (!closingQuotes.isEmpty()) {
            stepInString(c);
        } else if (c == '#') {
            int end = source.indexOf('\n', at);
            at = end < 0 ? source.length() : end;
        } else if (c == '\t' || Character.isSpaceChar(c)) {
            line.append(' ');
            at++;
        } else if (c == '"' || c == '\'') {
            String triple = String.valueOf(c).repeat(3);
            closingQuotes = source.startsWith(triple, at) ? triple : String.valueOf(c);
            keep(closingQuotes);
        } else if (isInWord(c)) {
            keepWord();
        } else {
            if (c == '[' && !started && openBrackets == 0) inHeader = true;
            if (c == '[' || c == '{') openBrackets++;
            if (c == ']' || c == '}') openBrackets--;
            keep(String.valueOf(c));
        }
    }

    private void stepInString(char c) {
        if (source.startsWith(closingQuotes, at)) {
            // A multi-line string may end in quotes of its own: the last three close it.
            boolean closes = closingQuotes.length() == 1 || !source.startsWith(closingQuotes, at + 1);
            keep(closes ? closingQuotes : String.valueOf(c));
            if (closes) closingQuotes = "";
        } else if (c == '\\' && closingQuotes.charAt(0) == '"') {
            keep("\\");
            if (source.startsWith("\\", at) || source.startsWith("\"", at)) keep(source.substring(at, at + 1));
        } else if (c == closingQuotes.charAt(0) || Character.isISOControl(c)) {
            keep(String.valueOf(c));
        } else {
            line.append(c);
            at++;
        }
    }

    private void keepWord() {
        int end = at;
        while (end < source.length() && isInWord(source.charAt(end))) end++;
        String word = source.substring(at, end);
        boolean isBoolean = word.equalsIgnoreCase("true") || word.equalsIgnoreCase("false");
        keep(inHeader || isBoolean ? word.toLowerCase(Locale.ROOT) : word);
        if (isBoolean || DIGITS.matcher(word).matches()) return;
        // tomlj makes a token of each letter of a word that it does not expect, and even a key may be misplaced.
        tokens += (word.length() - 1) / (inHeader || isBeforeEqualsSign() ? KEY_LETTERS_PER_TOKEN : 1);
    }

    private boolean isBeforeEqualsSign() {
        int next = at;
        while (source.startsWith(" ", next) || source.startsWith("\t", next)) next++;
        return source.startsWith("=", next);
    }

    private static boolean isInWord(char c) {
        return c < 0x80 && (Character.isLetterOrDigit(c) || c == '-' || c == '_');
    }

    private void keep(String token) {
        line.append(token);
        at += token.length();
        tokens++;
        started = true;
    }

    private void endLine() {
        if (closingQuotes.length() == 1) closingQuotes = ""; // left open, which tomlj will report
        if (started || !closingQuotes.isEmpty()) {
            lines.add(new Line(number, line.toString()));
            joinedLength += line.length() + 1;
        }
        line.setLength(0);
        number++;
        started = false;
        inHeader = false;
    }
}
