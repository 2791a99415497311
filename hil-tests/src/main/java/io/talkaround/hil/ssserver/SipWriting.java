package io.talkaround.hil.ssserver;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.ssue.Message;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** The headers and bodies that a table of contents lays down, in the names that {@link SipReading} gives them. */
final class SipWriting {
    private static final String FLOOR_PARAMETER = "SDP mc_";
    private static final String FOCUS =
            ";+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";isfocus";

    /** A body whose content a table gives as XML, by its root. */
    private record Body(String type, String namespace) {}

    private static final Map<String, Body> WHOLE_BODIES = Map.of(
            "<location-info>", new Body("application/vnd.3gpp.mcptt-location-info+xml", XmlReading.LOCATION),
            "<command-list>",
                    new Body(
                            "application/vnd.3gpp.mcptt-affiliation-command+xml",
                            "urn:3gpp:ns:affiliationCommand:1.0"));

    private SipWriting() {}

    static Content of(Message message) {
        Map<String, String> headers = new LinkedHashMap<>();
        StringBuilder info = new StringBuilder();
        List<Part> others = new ArrayList<>();
        message.fields().forEach((field, value) -> {
            String[] words = field.split(" ", 2);
            if (WHOLE_BODIES.containsKey(field)) others.add(wholeBody(field, value));
            else if (field.startsWith("<")) info.append(element(field, value));
            else if (field.equals("Contact")) headers.put(field, "<" + value + ">" + FOCUS);
            else if (words.length == 1) headers.put(field, value);
            else if (!words[0].equals("SDP")) headers.merge(words[0], ";" + words[1] + "=" + value, String::concat);
        });
        List<Part> parts = new ArrayList<>();
        if (message.fields().containsKey("SDP version"))
            parts.add(new Part("application/sdp", Octets.of(sdp(message))));
        if (!info.isEmpty()) {
            String document = "<mcpttinfo xmlns=\"" + XmlReading.INFO + "\"><mcptt-Params>" + info
                    + "</mcptt-Params></mcpttinfo>";
            parts.add(new Part(XmlReading.INFO_TYPE, Octets.of(document)));
        }
        parts.addAll(others);
        return new Content(
                headers.entrySet().stream()
                        .map(header -> new Header(header.getKey(), header.getValue()))
                        .toList(),
                parts);
    }

    private static Part wholeBody(String root, String content) {
        Body body = requireNonNull(WHOLE_BODIES.get(root));
        String xml =
                "<%1$s xmlns=\"%2$s\">%3$s</%1$s>".formatted(root.replaceAll("[<>]", ""), body.namespace(), content);
        XmlReading.of(body.type(), xml.getBytes(StandardCharsets.UTF_8)); // throws if it is malformed
        return new Part(body.type(), Octets.of(xml));
    }

    private static String element(String path, String value) {
        String[] names = path.substring(1, path.length() - 1).split("><", -1);
        if (names.length == 1) return path + value + "</" + names[0] + ">";
        return "<%1$s type=\"Normal\"><%2$s>%3$s</%2$s></%1$s>".formatted(names[0], names[1], value);
    }

    private static String sdp(Message message) {
        StringJoiner floor = new StringJoiner(";");
        message.fields().forEach((field, value) -> {
            if (field.startsWith(FLOOR_PARAMETER))
                floor.add(field.substring("SDP ".length()) + (value.equals("present") ? "" : "=" + value));
        });
        String type = message.get("SDP payload type");
        return String.join(
                "\r\n",
                "v=0",
                "o=- 1 " + message.get("SDP version") + " IN IP4 " + message.get("SDP origin"),
                "s=-",
                "c=IN IP4 " + message.get("SDP address"),
                "t=0 0",
                "m=audio " + message.get("SDP speech port") + " " + message.get("SDP transport") + " " + type,
                "i=speech",
                "a=rtpmap:" + type + " AMR-WB/16000/1",
                "a=fmtp:" + type + " mode-change-capability=2;max-red=0",
                "a=ptime:20",
                "a=maxptime:240",
                "m=application " + message.get("SDP floor port") + " udp MCPTT",
                "a=fmtp:MCPTT " + floor,
                "");
    }
}
