package io.talkaround.flash.team;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/**
 * One radio's files. Each is the pieces of text that make it up, so that a piece which several radios get, such as a
 * group's list of members, is carried once. A radio that has left the team gets no codeplug and no board file.
 */
public record Envelope(List<String> codeplug, List<String> board, List<String> keys) {
    List<List<String>> files() {
        return List.of(codeplug, board, keys);
    }

    public static byte[] octets(List<String> file) {
        return String.join("", file).getBytes(UTF_8);
    }

    @Override
    public String toString() {
        return "an envelope";
    }
}
