package io.talkaround.hil.ssue;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The SDP of TS 24.379 10.2.1.1.2 and 11.2.1.1.2, as elements that a table of contents can name. */
final class SdpCoding {
    private static final Map<String, String> LINES = new TreeMap<>(Map.of(
            "SDP address",
            "c=IN IP4 ([0-9.]+)(?:/\\d+)?",
            "SDP speech port",
            "m=audio (\\d+) RTP/S?AVP [0-9 ]+",
            "SDP transport",
            "m=audio \\d+ (\\S+) .*",
            "SDP media title",
            "i=(.*)",
            "SDP codec",
            "a=rtpmap:(\\d+ [^/\r]+/\\d+)(?:/1)?",
            "SDP floor port",
            "m=application (\\d+) udp MCPTT",
            "SDP floor options",
            "a=fmtp:MCPTT (.*)"));

    private SdpCoding() {}

    static Map<String, Form> elements() {
        Map<String, Form> forms = new TreeMap<>();
        LINES.keySet().forEach(name -> forms.put(name, name.endsWith(" port") ? Form.number(16) : Form.text(255)));
        forms.put("SDP address", Form.ADDRESS);
        forms.put("SDP origin", Form.ADDRESS);
        forms.put("SDP codec", Form.matching("such as 97 AMR-WB/16000", "\\d{1,3} .{1,99}"));
        return forms;
    }

    static String encode(Message message) {
        String address = message.get("SDP address");
        boolean multicast = Integer.parseInt(address.substring(0, address.indexOf('.'))) >= 224;
        String codec = message.get("SDP codec");
        List<String> lines = new ArrayList<>(List.of(
                "v=0",
                "o=- 1 1 IN IP4 " + message.get("SDP origin"),
                "s=-",
                "c=IN IP4 " + address + (multicast ? "/255" : ""),
                "t=0 0",
                "m=audio " + message.get("SDP speech port") + " "
                        + message.fields().getOrDefault("SDP transport", "RTP/AVP") + " "
                        + codec.substring(0, codec.indexOf(' ')),
                "i=speech",
                "a=rtpmap:" + codec,
                "m=application " + message.get("SDP floor port") + " udp MCPTT"));
        String options = message.fields().get("SDP floor options");
        if (options != null) lines.add("a=fmtp:MCPTT " + options);
        return String.join("\r\n", lines) + "\r\n";
    }

    static Map<String, String> decode(String sdp) {
        Map<String, String> fields = new LinkedHashMap<>();
        LINES.forEach((field, pattern) -> {
            Matcher line = Pattern.compile("\r\n" + pattern + "\r\n").matcher(sdp);
            if (line.find()) fields.put(field, line.group(1));
        });
        return fields;
    }
}
