package io.talkaround.hil.realtime;

import io.talkaround.firmware.toml.TextFile;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.steptable.Finding;
import io.talkaround.hil.steptable.Mismatch;
import java.math.BigInteger;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares and fills in message contents. A value is text, {@code $name}, {@code $name + 1}, {@code any}, {@code absent}, {@code now} (UTC
 * seconds), sixteen bits with X for either, or {@code A or B}. {@code ... as $name} keeps what came for later rows.
 */
final class Contents {
    private static final Pattern NAME = Pattern.compile("\\$([A-Za-z][\\w-]*)");
    private static final Pattern SUM = Pattern.compile("(\\d+) ([+-]) (\\d+)");
    private static final String KEEP = " as $";
    private static final long CLOCKS_DIFFER_BY_SECONDS = 60;

    private final Map<String, String> values = new HashMap<>();

    void define(String name, Object value) {
        values.put(name, value.toString());
    }

    String fill(String text) {
        return NAME.matcher(text).replaceAll(name -> {
            String value = values.get(name.group(1));
            if (value != null) return Matcher.quoteReplacement(value);
            throw new IllegalArgumentException(TextFile.unknown(
                    "name",
                    name.group(),
                    values.keySet().stream().sorted().map(known -> "$" + known).toList()));
        });
    }

    /** The values that a rule allows, as far as they are known with no device. What only a device can give is "any". */
    List<String> rehearse(String rule) {
        List<String> choices = Stream.of(wanted(rule).split(" or ", -1))
                .map(value -> value.equals("now")
                        ? Long.toString(Instant.now().getEpochSecond())
                        : value.matches("any [+-] \\d+") ? "any" : value)
                .toList();
        keep(rule, choices.get(0));
        return choices;
    }

    /** The message that the other side is to send. */
    Message compose(String name, Map<String, String> table) {
        Map<String, String> fields = new LinkedHashMap<>();
        table.forEach((field, rule) -> {
            String value = wanted(rule);
            if (value.equals("now")) value = Long.toString(Instant.now().getEpochSecond());
            if (!value.equals("absent")) fields.put(field, value);
            keep(rule, value);
        });
        return new Message(name, fields);
    }

    /** Throws with only the elements that differ. */
    Finding check(Message message, Map<String, String> table) throws Mismatch {
        Map<String, String> wanted = new LinkedHashMap<>();
        Map<String, String> came = new LinkedHashMap<>();
        Set<String> wrong = new HashSet<>();
        table.forEach((field, rule) -> {
            String value = message.fields().get(field);
            wanted.put(field, wanted(rule));
            came.put(field, value == null ? "absent" : value);
            if (Stream.of(wanted(rule).split(" or ", -1)).noneMatch(choice -> fits(value, choice))) wrong.add(field);
            if (value != null) keep(rule, value);
        });
        if (wrong.isEmpty()) return new Finding(describe(message.name(), wanted), describe(message.name(), came));
        wanted.keySet().retainAll(wrong);
        came.keySet().retainAll(wrong);
        throw new Mismatch(describe(message.name(), wanted), describe(message.name(), came));
    }

    static String describe(String name, Map<String, ?> fields) {
        StringJoiner text = new StringJoiner(", ", name + " (", ")").setEmptyValue(name);
        fields.forEach((field, value) ->
                text.add(field + " = " + String.valueOf(value).strip().replace("\r\n", " / ")));
        return text.toString();
    }

    private String wanted(String rule) {
        String value = fill(rule.contains(KEEP) ? rule.substring(0, rule.indexOf(KEEP)) : rule);
        Matcher sum = SUM.matcher(value);
        return sum.matches()
                ? new BigInteger(sum.group(1))
                        .add(new BigInteger(sum.group(2) + sum.group(3)))
                        .toString()
                : value;
    }

    private void keep(String rule, String value) {
        if (rule.contains(KEEP)) define(rule.substring(rule.indexOf(KEEP) + KEEP.length()), value);
    }

    private static boolean fits(@Nullable String value, String wanted) {
        if (value == null) return wanted.equals("absent");
        if (wanted.equals("now"))
            return value.matches("\\d{1,18}")
                    && Math.abs(Long.parseLong(value) - Instant.now().getEpochSecond()) <= CLOCKS_DIFFER_BY_SECONDS;
        if (wanted.matches("[01X]{16}")) return value.matches(wanted.replace('X', '.'));
        return wanted.equals("any") || wanted.equals(value);
    }
}
