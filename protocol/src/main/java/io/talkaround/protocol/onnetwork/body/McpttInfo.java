package io.talkaround.protocol.onnetwork.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.xml.Element;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;

/** An mcptt-info body (TS 24.379 F.1). */
public final class McpttInfo {
    public static final String TYPE = "application/vnd.3gpp.mcptt-info+xml";
    public static final String NAMESPACE = "urn:3gpp:ns:mcpttInfo:1.0";

    /** In the order of the schema, each with the child that holds its value; none for bare text. */
    public enum Parameter {
        ACCESS_TOKEN("mcptt-access-token", "mcpttString"),
        SESSION_TYPE("session-type", ""),
        REQUEST_URI("mcptt-request-uri", "mcpttURI"),
        CALLING_USER("mcptt-calling-user-id", "mcpttURI"),
        CALLING_GROUP("mcptt-calling-group-id", "mcpttURI"),
        EMERGENCY("emergency-ind", "mcpttBoolean"),
        ALERT("alert-ind", "mcpttBoolean"),
        IMMINENT_PERIL("imminentperil-ind", "mcpttBoolean"),
        BROADCAST("broadcast-ind", ""),
        ORGANIZATION("mc-org", ""),
        ORIGINATED_BY("originated-by", "mcpttURI"),
        CLIENT_ID("mcptt-client-id", "mcpttString"),
        ALERT_RECEIVED("alert-ind-rcvd", "mcpttBoolean");

        private final String element;
        private final String holder;

        Parameter(String element, String holder) {
            this.element = element;
            this.holder = holder;
        }
    }

    private final Map<Parameter, String> values = new EnumMap<>(Parameter.class);

    /** Empty if the message has no such body, or a malformed one. */
    public static Optional<McpttInfo> of(Content message) {
        return message.body(TYPE)
                .flatMap(body -> XmlReader.read(body, NAMESPACE, "mcpttinfo"))
                .map(McpttInfo::read);
    }

    /** For a message that need not have one: empty only if it is malformed. */
    public static Optional<McpttInfo> ofOptional(Content message) {
        return message.body(TYPE).isEmpty() ? Optional.of(new McpttInfo()) : of(message);
    }

    private static McpttInfo read(Element root) {
        McpttInfo info = new McpttInfo();
        for (Parameter parameter : Parameter.values()) {
            root.child("mcptt-Params")
                    .flatMap(all -> all.child(parameter.element))
                    .map(element ->
                            element.child(parameter.holder).orElse(element).text())
                    .filter(text -> !text.isEmpty())
                    .ifPresent(text -> info.set(parameter, text));
        }
        return info;
    }

    public McpttInfo set(Parameter parameter, Object value) {
        values.put(parameter, value.toString());
        return this;
    }

    public Optional<String> text(Parameter parameter) {
        return Optional.ofNullable(values.get(parameter));
    }

    public Optional<McpttId> id(Parameter parameter) {
        return text(parameter)
                .filter(uri -> uri.getBytes(UTF_8).length <= McpttId.MAX_OCTETS)
                .map(McpttId::of);
    }

    public Optional<Boolean> flag(Parameter parameter) {
        return text(parameter).map(value -> value.equalsIgnoreCase("true") || value.equals("1"));
    }

    public boolean is(Parameter parameter) {
        return flag(parameter).orElse(false);
    }

    public Part toPart() {
        Element root = new Element(NAMESPACE, "mcpttinfo");
        Element all = root.add("mcptt-Params");
        values.forEach((parameter, value) -> {
            Element element = all.add(parameter.element);
            (parameter.holder.isEmpty()
                            ? element
                            : element.set("type", "Normal").add(parameter.holder))
                    .setText(value);
        });
        return new Part(TYPE, root.toDocument());
    }
}
