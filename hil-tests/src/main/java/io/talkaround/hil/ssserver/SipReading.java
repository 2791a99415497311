package io.talkaround.hil.ssserver;

import io.talkaround.hil.sipserver.SipMessage;
import io.talkaround.hil.ssue.Message;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A SIP message as the elements that a table of contents can name. A header's parameter is "Header parameter". */
final class SipReading {
    private static final Set<String> ADDRESSES = Set.of("From", "To", "Contact");

    private SipReading() {}

    static Message of(SipMessage message) {
        if (!message.distrust().isEmpty()) return Message.malformed(message.method() + ": " + message.distrust());
        Map<String, String> fields = new LinkedHashMap<>();
        try {
            if (message.status() == 0) fields.put("Request-URI", message.uri());
            for (Header header : message.content().headers()) read(header.name(), header.value(), fields);
            for (Part part : message.content().parts()) {
                fields.merge("Bodies", part.type(), (earlier, later) -> earlier + ", " + later);
                if (part.type().equals("application/sdp"))
                    fields.putAll(SdpReading.of(part.body().text()));
                else if (part.type().endsWith("+xml"))
                    fields.putAll(XmlReading.of(part.type(), part.body().bytes()));
            }
        } catch (IllegalArgumentException fault) {
            return Message.malformed(message.method() + ": " + fault.getMessage());
        }
        String firstLine = message.wire().text().lines().findFirst().orElseThrow();
        return new Message(message.status() == 0 ? message.method() : firstLine.split(" ", 2)[1], fields);
    }

    private static void read(String name, String value, Map<String, String> fields) {
        if (name.equalsIgnoreCase("CSeq")) {
            fields.put("CSeq", value.split(" ", -1)[0]);
        } else if (name.equalsIgnoreCase("Supported")) {
            for (String option : value.split(",", -1)) fields.put("Supported " + option.strip(), "present");
        } else if (name.equalsIgnoreCase("Accept-Contact")) {
            for (String one : value.split(",", -1)) readPreference(parameters(one), fields);
        } else {
            boolean bracketed = ADDRESSES.contains(name) && value.contains(">");
            int end = bracketed ? value.indexOf('>') : (value + ";").indexOf(';');
            String main =
                    value.substring(bracketed ? value.indexOf('<') + 1 : 0, end).strip();
            fields.merge(name, main, (earlier, later) -> earlier + ", " + later);
            parameters(value.substring(end)).forEach((parameter, its) -> fields.put(name + " " + parameter, its));
        }
    }

    /** RFC 3841 9.2: each feature tag, with its value and the flags that apply to it. */
    private static void readPreference(Map<String, String> parameters, Map<String, String> fields) {
        String flags =
                Stream.of("explicit", "require").filter(parameters::containsKey).collect(Collectors.joining(" "));
        parameters.forEach((tag, value) -> {
            if (tag.startsWith("+"))
                fields.put("Accept-Contact " + tag, value.equals("present") ? flags : value + " " + flags);
        });
    }

    /** What follows the first semicolon. A parameter without a value is "present". */
    static Map<String, String> parameters(String text) {
        Map<String, String> all = new LinkedHashMap<>();
        Stream.of(text.split(";", -1))
                .skip(1)
                .map(one -> one.strip().split("=", 2))
                .forEach(sides -> all.put(
                        sides[0],
                        sides.length == 1
                                ? "present"
                                : sides[1].replace("\"", "").replaceAll("(?i)%3A", ":")));
        return all;
    }
}
