package io.talkaround.hil.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.hil.result.Result;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A table of events and of what each must bring about, with the set-up before it. */
public record Scenario(String name, String title, List<String> lines) {
    private static final Pattern HEADING = Pattern.compile("== (\\S+): (.+)");

    /** Reads the scenarios of a resource beside the class. Each begins with a line {@code == name: title}. */
    public static List<Scenario> load(Class<?> owner, String resource) {
        String text;
        try (InputStream in = requireNonNull(owner.getResourceAsStream(resource), resource)) {
            text = new String(in.readAllBytes(), UTF_8);
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
        List<Scenario> all = new ArrayList<>();
        for (String part : text.split("(?m)^(?===)", -1)) {
            List<String> lines = linesOf(part);
            if (lines.isEmpty()) continue;
            Matcher heading = HEADING.matcher(lines.get(0));
            if (!heading.matches()) throw new IllegalArgumentException(resource + ": no heading at " + lines.get(0));
            all.add(new Scenario(heading.group(1), heading.group(2), lines.subList(1, lines.size())));
        }
        return all;
    }

    /** Without comments and blank lines. A line that ends in a comma goes on in the next. */
    static List<String> linesOf(String text) {
        return text.replaceAll("#.*", "")
                .replaceAll(",\\s*\\n\\s*", ", ")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
    }

    public Result run() {
        return new Player(lines).result();
    }
}
