package io.talkaround.firmware.team;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.Entry;
import io.talkaround.firmware.toml.TomlFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A TOML file that is made from another, and knows which line there each of its own has come from. */
final class Draft {
    private final List<String> pieces = new ArrayList<>();
    private final StringBuilder piece = new StringBuilder();
    private final List<Integer> origins = new ArrayList<>();

    /** One line, or several. */
    Draft add(String text, int origin) {
        piece.append(text).append('\n');
        for (long left = text.chars().filter(c -> c == '\n').count(); left >= 0; left--) origins.add(origin);
        return this;
    }

    Draft add(Entry entry) {
        return add(entry.assignment(), entry.line());
    }

    /** It stays a piece by itself, which a bundle carries once for all the radios that have it. */
    Draft add(Draft other) {
        pieces().addAll(other.pieces());
        origins.addAll(other.origins);
        return this;
    }

    List<String> pieces() {
        if (!piece.isEmpty()) pieces.add(piece.toString());
        piece.setLength(0);
        return pieces;
    }

    byte[] octets() {
        return String.join("", pieces()).getBytes(UTF_8);
    }

    /** Its errors are given by the lines of {@code source}. */
    TomlFile read(Path source, String kind) throws Failure {
        return TomlFile.read(source.toString(), octets(), kind, line -> origins.get(line - 1));
    }
}
