package io.talkaround.firmware.keys.ring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.Octets;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HexFormat;

/** One line of a file of keys: a word that says what it holds, then fields. Text is percent-encoded and octets are hex. */
public final class KeyLine {
    private final String[] fields;
    private int next = 1;

    /** Its readers throw {@link IllegalArgumentException}, whose message may quote a secret and must not be shown. */
    public KeyLine(String line) {
        fields = line.split(" ", -1);
    }

    public static String of(String kind, Object... fields) {
        StringBuilder line = new StringBuilder(kind);
        for (Object field : fields) line.append(' ').append(URLEncoder.encode(field.toString(), UTF_8));
        return line.toString();
    }

    public String kind() {
        return fields[0];
    }

    public boolean hasMore() {
        return next < fields.length;
    }

    public String text() {
        if (next == fields.length) throw new IllegalArgumentException("a field is missing");
        return URLDecoder.decode(fields[next++], UTF_8);
    }

    public long number() {
        return Long.parseLong(text());
    }

    public Octets octets() {
        return Octets.of(HexFormat.of().parseHex(text()));
    }
}
