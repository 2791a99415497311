package io.talkaround.flash.slot;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Who a codeplug says that the radio is. The loader has no TOML parser, and picks these few texts out of a file that
 * the firmware judges.
 *
 * @param user empty if it names none
 * @param groups their names
 */
public record Identity(String user, List<String> groups) {
    /** A text that is never closed is a token too, or each quote in it would start a search of the rest. */
    private static final Pattern TOKEN = Pattern.compile("#[^\\n]*+"
            + "|\"{3}\\n?(?<long>(?:[^\"\\\\]++|\\\\[\\s\\S]|\"(?!\"\"(?!\")))*+)\"{0,3}"
            + "|'{3}\\n?(?<longLiteral>(?:[^']++|'(?!''(?!')))*+)'{0,3}"
            + "|\"(?<basic>(?:[^\"\\\\\\n]++|\\\\.)*+)\"?"
            + "|'(?<literal>[^'\\n]*+)'?"
            + "|(?<word>[\\w-]++)|[\\[\\]{}=,\\n]");

    private static final Pattern ESCAPE =
            Pattern.compile("\\\\(?:(?:u|U0000)(\\p{XDigit}{4})|\\h*+\\n\\s*+|([\"\\\\]))");
    private static final int MAX_NESTING = 16;

    /** The inline table or list that a value is in. */
    private record Within(String path, boolean isList) {}

    public static Identity of(byte[] codeplug) {
        String user = "", table = "", path = "";
        List<String> groups = new ArrayList<>();
        Deque<Within> within = new ArrayDeque<>();
        boolean inHeader = false, inValue = false;
        Matcher token = TOKEN.matcher(decode(codeplug).replace("\r\n", "\n").replace('\r', '\n'));
        while (within.size() < MAX_NESTING && token.find()) {
            Optional<String> text = textOf(token);
            char sign = token.group().charAt(0);
            if (text.isPresent() && inValue) {
                if (path.equals(".user.id")) user = text.get();
                if (path.equals(".group.name")) groups.add(text.get());
            } else if (text.isPresent()) {
                if (path.length() < 100) path += "." + text.get().toLowerCase(Locale.ROOT);
            } else if (sign == '=') {
                inValue = true;
            } else if (sign == '[' && !inValue) {
                inHeader = true;
                path = "";
            } else if (sign == '[' || sign == '{') {
                within.push(new Within(path, sign == '['));
                inValue = sign == '[';
            } else if (within.isEmpty()) {
                if (sign != '\n') continue;
                if (inHeader) table = path;
                path = table;
                inHeader = inValue = false;
            } else if (sign == ',') {
                path = within.getFirst().path();
                inValue = within.getFirst().isList();
            } else if (sign == ']' || sign == '}') {
                within.pop();
            }
        }
        return new Identity(user, groups);
    }

    private static Optional<String> textOf(Matcher token) {
        for (String kind : List.of("word", "literal", "longLiteral")) {
            if (token.group(kind) != null) return Optional.of(token.group(kind));
        }
        return Optional.ofNullable(token.group(token.group("basic") != null ? "basic" : "long"))
                .map(text -> ESCAPE.matcher(text).replaceAll(Identity::unescaped));
    }

    private static String unescaped(MatchResult escape) {
        String code = escape.group(1);
        return Matcher.quoteReplacement(
                code != null ? Character.toString(Integer.parseInt(code, 16)) : Objects.toString(escape.group(2), ""));
    }

    /** The zeros beside its first character give the encoding away. */
    private static String decode(byte[] octets) {
        if (octets.length < Integer.BYTES) return "";
        int start = ByteBuffer.wrap(octets).getInt();
        if (start == 0xFFFE0000) return new String(octets, Charset.forName("UTF-32LE"));
        if (start == 0x0000FEFF) return new String(octets, Charset.forName("UTF-32BE"));
        if (start >>> 16 == 0xFFFE || (octets[0] > 0 && octets[1] == 0)) return new String(octets, UTF_16LE);
        return new String(octets, start >>> 16 == 0xFEFF || octets[0] == 0 ? UTF_16BE : UTF_8);
    }

    /** A sentence to follow another, or nothing if the user is the same or was not known. */
    String changeTo(Identity next) {
        if (user.isEmpty() || next.user.isEmpty() || user.equals(next.user)) return "";
        return " The radio's identity changes from " + user + " to " + next.user + ".";
    }
}
