package io.talkaround.hal.at;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An information line or an unsolicited result: "+CEREG: 2,1" has the name "+CEREG" and two fields. Quotes are kept. */
record AtLine(String name, List<String> fields) {
    static final int NO_NUMBER = -1;

    private static final Pattern NAME = Pattern.compile("[+^$%#*][A-Z][A-Z0-9 ]*:");
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,9}");

    /** A bare line has an empty name, and itself as its only field. */
    static AtLine parse(String line) {
        Matcher name = NAME.matcher(line);
        if (!name.lookingAt()) return new AtLine("", List.of(line));
        List<String> fields = new ArrayList<>();
        int start = name.end();
        boolean quoted = false;
        for (int at = start; at < line.length(); at++) {
            if (line.charAt(at) == '"') quoted = !quoted;
            if (line.charAt(at) != ',' || quoted) continue;
            fields.add(line.substring(start, at).strip());
            start = at + 1;
        }
        fields.add(line.substring(start).strip());
        return new AtLine(line.substring(0, name.end() - 1), fields);
    }

    String text(int index) {
        return index < fields.size() ? fields.get(index).replace("\"", "") : "";
    }

    /** NO_NUMBER if the field is absent, quoted or anything but a decimal number. */
    int number(int index) {
        return index < fields.size() && NUMBER.matcher(fields.get(index)).matches()
                ? Integer.parseInt(fields.get(index))
                : NO_NUMBER;
    }
}
