package io.talkaround.firmware.calllog;

import io.talkaround.firmware.cli.Printable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** One line of the call log: the members of an event, with its {@code time} and {@code event}. */
record Entry(Map<String, String> members) {
    /** More than the longest ID. It bounds a file, whatever others send. */
    private static final int MAX_CHARACTERS = 300;

    /** {@code key=value}, with tabs between. */
    String toLine() {
        StringJoiner line = new StringJoiner("\t");
        members.forEach((key, value) -> line.add(key + "=" + shortened(Printable.of(value))));
        return line.toString();
    }

    static Entry ofLine(String line) {
        Map<String, String> members = new LinkedHashMap<>();
        for (String member : line.split("\t", -1)) {
            int equals = member.indexOf('=');
            if (equals > 0) members.put(member.substring(0, equals), Printable.of(member.substring(equals + 1)));
        }
        return new Entry(members);
    }

    /** Empty if there is none. */
    String get(String key) {
        return members.getOrDefault(key, "");
    }

    private static String shortened(String text) {
        if (text.codePointCount(0, text.length()) <= MAX_CHARACTERS) return text;
        return text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS)) + "...";
    }
}
