package io.talkaround.firmware.toml;

import io.talkaround.firmware.cli.Failure;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;

/** A user's file that is not TOML, but takes the same encodings and has its errors reported in the same way. */
public final class TextFile {
    private final Problems problems;
    private final String text;

    /** Messages call it by its {@code kind}, such as "case". */
    public TextFile(Path path, String kind) throws Failure {
        problems = new Problems(path.toString());
        text = Decoding.text(TomlFile.bytesOf(path, kind), problems);
    }

    public String text() {
        return text;
    }

    public void report(int line, String sentence) {
        problems.add(line, "", sentence);
    }

    /** Fails with all that has been reported. */
    public void finish() throws Failure {
        problems.throwIfAny();
    }

    /** Such as: There is no verb "usr". Did you mean user? */
    public static String unknown(String kind, String word, Collection<String> known) {
        String none = "there is no " + kind + " " + quote(word) + ".";
        List<String> meant = Spelling.nearest(word, known);
        if (!meant.isEmpty()) return none + " Did you mean " + Spelling.either(meant) + "?";
        return known.isEmpty() ? none : none + " Use " + Problems.excerpt(Spelling.either(List.copyOf(known))) + ".";
    }

    public static String quote(String text) {
        return Setting.quote(text);
    }
}
