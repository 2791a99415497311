package io.talkaround.protocol.onnetwork.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Several bodies in one (RFC 2046 5.1). A part may hold any octets. */
final class Multipart {
    private static final int MAX_PARTS = 16;
    private static final int MAX_BOUNDARY = 70;

    private Multipart() {}

    /** A single part goes bare (TS 24.379 6.5). */
    static Part join(List<Part> parts) {
        if (parts.size() == 1) return parts.get(0);
        String boundary = boundaryFor(parts);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Part part : parts) {
            List<Header> headers = new ArrayList<>(part.headers());
            headers.add(0, new Header("Content-Type", part.type()));
            out.writeBytes(("--" + boundary + "\r\n").getBytes(US_ASCII));
            SipMessage.write(headers, part.body(), out);
            out.writeBytes("\r\n".getBytes(US_ASCII));
        }
        out.writeBytes(("--" + boundary + "--\r\n").getBytes(US_ASCII));
        return new Part("multipart/mixed;boundary=" + boundary, Octets.of(out.toByteArray()));
    }

    private static String boundaryFor(List<Part> parts) {
        String all = parts.stream().map(part -> text(part.body())).collect(Collectors.joining());
        int number = 0;
        while (all.contains("--part" + number)) number++;
        return "part" + number;
    }

    /** Empty if it is malformed. A multipart within a multipart stays one part. */
    static Optional<List<Part>> split(List<Header> headers, Octets body) {
        if (body.length() == 0) return Optional.of(List.of());
        Content whole = new Content(headers, List.of());
        String type = typeOf(whole, "");
        if (type.isEmpty()) return Optional.empty();
        if (!type.startsWith("multipart/")) {
            return Optional.of(List.of(part(
                    type,
                    body,
                    headers.stream()
                            .filter(header -> header.name().regionMatches(true, 0, "Content-", 0, 8))
                            .toList())));
        }
        return whole.values("Content-Type")
                .findFirst()
                .flatMap(Fields::boundary)
                .filter(boundary -> !boundary.isEmpty() && boundary.length() <= MAX_BOUNDARY)
                .flatMap(boundary -> parts(text(body), boundary));
    }

    private static Optional<List<Part>> parts(String text, String boundary) {
        Matcher delimiter = Pattern.compile("(?:\\A|\\r\\n)--" + Pattern.quote(boundary) + "(?:(--)|[ \\t]*+\\r\\n)")
                .matcher(text);
        if (!delimiter.find()) return Optional.empty();
        List<Part> parts = new ArrayList<>();
        while (delimiter.group(1) == null) {
            int from = delimiter.end();
            if (parts.size() == MAX_PARTS || !delimiter.find()) return Optional.empty();
            String entity = text.substring(from, delimiter.start());
            Matcher end = Head.END.matcher(entity);
            int bodyAt = end.find() ? end.end() : entity.length();
            Head head = Head.read(entity.substring(0, bodyAt));
            if (!head.wellFormed()) return Optional.empty();
            String type = typeOf(new Content(head.headers(), List.of()), "text/plain");
            parts.add(part(type, Octets.of(entity.substring(bodyAt).getBytes(ISO_8859_1)), head.headers()));
        }
        return Optional.of(parts);
    }

    private static Part part(String type, Octets body, List<Header> headers) {
        return new Part(
                type,
                body,
                headers.stream()
                        .filter(header -> !header.name().matches("(?i)Content-(Type|Length)"))
                        .toList());
    }

    private static String typeOf(Content entity, String fallback) {
        return entity.token("Content-Type").orElse(fallback).toLowerCase(Locale.ROOT);
    }

    private static String text(Octets octets) {
        return new String(octets.bytes(), ISO_8859_1);
    }
}
