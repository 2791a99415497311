package io.talkaround.hil.sipserver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The bodies of a message (RFC 2046 5.1). ISO 8859-1 has a character for each octet, so binary ones pass unharmed. */
public final class Multipart {
    private static final Pattern BOUNDARY = Pattern.compile("(?i)^multipart/.*;\\s*boundary=\"?([^\";]+)");

    private Multipart() {}

    /** A body that is not multipart is the one part. A part that no boundary ends is left out. */
    public static List<Part> read(String contentType, byte[] body) {
        Matcher boundary = BOUNDARY.matcher(contentType);
        if (!boundary.find()) return List.of(new Part(bare(contentType), Octets.of(body)));
        String[] pieces =
                ("\r\n" + new String(body, ISO_8859_1)).split(Pattern.quote("\r\n--" + boundary.group(1)), -1);
        List<Part> parts = new ArrayList<>();
        for (int i = 1; i < pieces.length - 1; i++) {
            int blank = pieces[i].indexOf("\r\n\r\n");
            if (blank < 0) continue;
            Content head = new Content(headers(pieces[i].substring(0, blank).lines()), List.of());
            parts.add(new Part(
                    bare(head.token("Content-Type").orElse("text/plain")),
                    Octets.of(pieces[i].substring(blank + 4).getBytes(ISO_8859_1)),
                    head.headers().stream()
                            .filter(header -> !header.name().matches("(?i)Content-(Type|Length)"))
                            .toList()));
        }
        return parts;
    }

    /** The one body that holds them all. A single part goes bare (TS 24.379 6.5). */
    public static Part write(List<Part> parts) {
        if (parts.size() == 1) return parts.get(0);
        String boundary = UUID.randomUUID().toString();
        StringBuilder out = new StringBuilder();
        for (Part part : parts) {
            out.append("--" + boundary + "\r\nContent-Type: " + part.type() + "\r\n");
            for (Header header : part.headers()) out.append(header.name() + ": " + header.value() + "\r\n");
            out.append("\r\n")
                    .append(new String(part.body().bytes(), ISO_8859_1))
                    .append("\r\n");
        }
        return new Part(
                "multipart/mixed;boundary=" + boundary,
                Octets.of((out + "--" + boundary + "--\r\n").getBytes(ISO_8859_1)));
    }

    static List<Header> headers(Stream<String> lines) {
        return lines.map(line -> line.split(":", 2))
                .filter(halves -> halves.length == 2)
                .map(halves -> new Header(halves[0].strip(), halves[1].strip()))
                .toList();
    }

    private static String bare(String type) {
        return type.replaceFirst(";.*", "").strip().toLowerCase(Locale.ROOT);
    }
}
