package io.talkaround.protocol.onnetwork.signalling;

import io.talkaround.protocol.common.Octets;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The header fields and bodies of a message. One that is received has all of its fields, one that is sent only MCPTT's. */
public record Content(List<Header> headers, List<Part> parts) {
    public static final Content NONE = new Content(List.of(), List.of());

    public Content {
        headers = List.copyOf(headers);
        parts = List.copyOf(parts);
    }

    public Content with(String name, String value) {
        return new Content(
                Stream.concat(headers.stream(), Stream.of(new Header(name, value)))
                        .toList(),
                parts);
    }

    public Content with(Part part) {
        return new Content(
                headers, Stream.concat(parts.stream(), Stream.of(part)).toList());
    }

    public Stream<String> values(String name) {
        return headers.stream()
                .filter(header -> header.name().equalsIgnoreCase(name))
                .map(Header::value);
    }

    /** The first value, without its parameters. */
    public Optional<String> token(String name) {
        return values(name)
                .findFirst()
                .map(value -> value.replaceFirst("(?s);.*", "").strip());
    }

    public Optional<Octets> body(String type) {
        return parts.stream()
                .filter(part -> part.type().equals(type))
                .findFirst()
                .map(Part::body);
    }
}
