package io.talkaround.hil.ssserver;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The SDP of TS 24.379 6.2.1 and 6.2.2 as elements. A line counts only in the section where it belongs (RFC 4566 5). */
final class SdpReading {
    private final Map<String, String> fields = new LinkedHashMap<>();

    private SdpReading() {}

    static Map<String, String> of(String sdp) {
        if (!sdp.startsWith("v=0\r\no=") || !sdp.endsWith("\r\n") || !sdp.contains("\r\nt=0 0\r\n"))
            throw new IllegalArgumentException("its SDP lacks v=, o=, t= or CRLF");
        SdpReading reading = new SdpReading();
        for (String section : sdp.split("(?<=\r\n)(?=m=)", -1)) reading.read(section);
        return reading.fields;
    }

    private void read(String section) {
        find(section, "o=(\\S+ \\S+) (\\d+) IN IP4 (\\S+)").ifPresent(origin -> {
            put("origin", origin.group(1) + " " + origin.group(3));
            put("version", origin.group(2));
        });
        take(section, "address", "c=IN IP4 (\\S+)");
        if (section.startsWith("m=")) {
            String kind = section.lines().findFirst().orElseThrow().replaceFirst("m=(\\S+) \\S+", "$1");
            fields.merge("SDP media", kind.replaceFirst("( \\d+)+$", ""), (earlier, later) -> earlier + ", " + later);
        }
        if (section.startsWith("m=audio ")) {
            take(section, "speech port", "m=audio (\\d+) .*");
            take(section, "payload type", "m=audio \\d+ \\S+ (\\d+).*");
            String type = fields.get("SDP payload type");
            take(section, "media title", "i=(.*)");
            take(section, "codec", "a=rtpmap:" + type + " ([^/]+/\\d+)(?:/1)?");
            take(section, "ptime", "a=ptime:(\\d+)");
            take(section, "maxptime", "a=maxptime:(\\d+)");
            takeParameters(section, type);
        } else if (section.startsWith("m=application ")) {
            take(section, "floor port", "m=application (\\d+) .*");
            takeParameters(section, "MCPTT");
        }
    }

    private void takeParameters(String section, @Nullable String format) {
        find(section, "a=fmtp:" + format + " (.*)")
                .ifPresent(line -> SipReading.parameters(";" + line.group(1)).forEach(this::put));
    }

    private void take(String section, String element, String line) {
        find(section, line).ifPresent(found -> put(element, found.group(1)));
    }

    private void put(String element, String value) {
        fields.put("SDP " + element, value);
    }

    private static Optional<Matcher> find(String section, String line) {
        return section.lines()
                .map(Pattern.compile(line)::matcher)
                .filter(Matcher::matches)
                .findFirst();
    }
}
