package io.talkaround.protocol.onnetwork.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.onnetwork.signalling.Header;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The header fields of a message or a body part, unfolded and under their long names (RFC 3261 7.3). */
record Head(List<Header> headers, boolean wellFormed) {
    static final int MAX_OCTETS = 16 * 1024;
    static final int MAX_FIELDS = 128;

    /** The empty line that ends a head, in text that has one character for each octet. */
    static final Pattern END = Pattern.compile("(?:\\A|\\n)\\r?\\n");

    private static final Pattern FOLD = Pattern.compile("\\r?\\n[ \\t]+");
    private static final Pattern FIELD =
            Pattern.compile("(?s)([\\w.!%*+`'~-]+)[ \\t]*:([^\\x00-\\x08\\x0A-\\x1F]*)\\r?");
    private static final Map<String, String> LONG_NAMES = Arrays.stream(
                    ("a=Accept-Contact c=Content-Type e=Content-Encoding f=From i=Call-ID k=Supported l=Content-Length"
                                    + " m=Contact o=Event s=Subject t=To u=Allow-Events v=Via x=Session-Expires")
                            .split(" ", -1))
            .collect(Collectors.toMap(pair -> pair.substring(0, 1), pair -> pair.substring(2)));

    /** Keeps what can be read, so that even a bad request can be answered. */
    static Head read(String octets) {
        boolean wellFormed = octets.length() <= MAX_OCTETS;
        String text = new String(
                octets.substring(0, Math.min(octets.length(), MAX_OCTETS)).getBytes(ISO_8859_1), UTF_8);
        List<Header> headers = new ArrayList<>();
        for (String line : FOLD.matcher(text).replaceAll(" ").split("\n", -1)) {
            Matcher field = FIELD.matcher(line);
            if (field.matches() && headers.size() < MAX_FIELDS) {
                String name = LONG_NAMES.getOrDefault(field.group(1).toLowerCase(Locale.ROOT), field.group(1));
                headers.add(new Header(name, field.group(2).strip()));
            } else if (!line.isBlank()) {
                wellFormed = false;
            }
        }
        return new Head(headers, wellFormed);
    }
}
