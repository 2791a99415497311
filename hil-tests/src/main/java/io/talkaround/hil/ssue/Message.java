package io.talkaround.hil.ssue;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** A message as the tables of TS 36.579 print it: a name, and its elements as text in the order of the wire. */
public record Message(String name, Map<String, String> fields) {
    public static final String SPEECH = "RTP";
    public static final String MALFORMED = "a malformed packet";

    public Message {
        fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
    }

    /** Throws if the message lacks the element. */
    public String get(String field) {
        String value = fields.get(field);
        if (value == null) throw new IllegalArgumentException(name + " has no " + field);
        return value;
    }

    public Message with(String field, Object value) {
        Map<String, String> more = new LinkedHashMap<>(fields);
        more.put(field, value.toString());
        return new Message(name, more);
    }

    public static Message malformed(String fault) {
        return new Message(MALFORMED, Map.of("Fault", fault));
    }

    public long number(String field) {
        return Long.decode(get(field));
    }

    public static String ssrc(int bits) {
        return String.format("0x%08X", bits);
    }

    static String text(ByteBuffer in, int length) {
        byte[] octets = new byte[length];
        in.get(octets);
        return new String(octets, UTF_8);
    }

    static byte[] written(ByteBuffer out) {
        byte[] octets = new byte[out.flip().remaining()];
        out.get(octets);
        return octets;
    }
}
