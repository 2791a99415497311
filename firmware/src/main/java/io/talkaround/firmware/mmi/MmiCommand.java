package io.talkaround.firmware.mmi;

import io.talkaround.protocol.common.Refusal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A verb and its argument: the rest of the line as it was written, or empty. */
public record MmiCommand(Verb verb, String argument) {
    private static final int QUOTED_CHARACTERS = 60;
    private static final List<Verb> VERBS = List.of(Verb.values());

    public MmiCommand(Verb verb) {
        this(verb, "");
    }

    /** The words may be in any letter case, with any white space between them. */
    public static MmiCommand parse(String line) throws Refusal {
        String text = line.strip();
        for (Verb verb : VERBS) {
            String rest = after(verb, text);
            if (rest == null) continue;
            if (rest.isEmpty() == verb.takesArgument()) throw new Refusal("Write it as '" + verb.usage() + "'.");
            return new MmiCommand(verb, rest);
        }
        String first = text.split("\\s", 2)[0].toLowerCase(Locale.ROOT);
        List<Verb> alike = VERBS.stream()
                .filter(verb -> verb.words().startsWith(first + " "))
                .toList();
        String quoted = text.length() > QUOTED_CHARACTERS ? text.substring(0, QUOTED_CHARACTERS) + "..." : text;
        throw new Refusal("'" + quoted + "' is not a command. Use one of: "
                + (alike.isEmpty() ? VERBS : alike).stream().map(Verb::usage).collect(Collectors.joining(", ")) + ".");
    }

    private static @Nullable String after(Verb verb, String text) {
        String rest = text;
        for (String word : verb.words().split(" ", -1)) {
            if (!rest.regionMatches(true, 0, word, 0, word.length())) return null;
            rest = rest.substring(word.length());
            if (!rest.isEmpty() && !Character.isWhitespace(rest.charAt(0))) return null;
            rest = rest.stripLeading();
        }
        return rest;
    }
}
