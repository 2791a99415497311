package io.talkaround.protocol.onnetwork.sip.message;

import gov.nist.core.NameValue;
import gov.nist.javax.sip.header.AddressParametersHeader;
import gov.nist.javax.sip.header.ContactList;
import gov.nist.javax.sip.header.ParametersHeader;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.ViaList;
import gov.nist.javax.sip.header.WWWAuthenticate;
import gov.nist.javax.sip.parser.ContactParser;
import gov.nist.javax.sip.parser.ContentTypeParser;
import gov.nist.javax.sip.parser.HeaderParser;
import gov.nist.javax.sip.parser.ViaParser;
import gov.nist.javax.sip.parser.WWWAuthenticateParser;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The grammar of structured header fields, by JAIN-SIP's parser. Parameter names are in lower case, values unquoted. */
public final class Fields {
    /** The most that delta-seconds can say (RFC 3261 20.19). JAIN-SIP refuses it, so numbers are read here. */
    private static final long MAX_SECONDS = 0xFFFF_FFFFL;

    private static final Pattern SECONDS = Pattern.compile("([0-9]{1,18})(?![0-9])");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");

    public record Address(String uri, Map<String, String> parameters) {
        /** Empty if there is none. */
        public String parameter(String name) {
            return parameters.getOrDefault(name, "");
        }
    }

    private Fields() {}

    /** From, To, Route and their kin have the grammar of Contact. */
    static List<Address> addresses(String value) {
        return parse(new ContactParser("Contact: " + value + "\n"), header -> {
                    List<Address> all = new ArrayList<>();
                    for (AddressParametersHeader each : (ContactList) header)
                        all.add(new Address(each.getAddress().getURI().toString(), parameters(each)));
                    return all;
                })
                .orElseGet(ArrayList::new);
    }

    static Optional<Map<String, String>> via(String value) {
        return parse(new ViaParser("Via: " + value + "\n"), header -> parameters(((ViaList) header).get(0)));
    }

    static Optional<String> boundary(String contentType) {
        return parse(
                        new ContentTypeParser("Content-Type: " + contentType + "\n"),
                        header -> parameters((ParametersHeader) header))
                .map(parameters -> parameters.get("boundary"));
    }

    /** Empty unless it is a challenge of the Digest scheme. */
    public static Optional<Map<String, String>> challenge(String value) {
        return parse(new WWWAuthenticateParser("WWW-Authenticate: " + value + "\n"), WWWAuthenticate.class::cast)
                .filter(header -> "Digest".equalsIgnoreCase(header.getScheme()))
                .map(Fields::parameters);
    }

    /** The number that a value begins with. */
    public static OptionalLong seconds(String value) {
        Matcher digits = SECONDS.matcher(value);
        return digits.lookingAt()
                ? OptionalLong.of(Math.min(Long.parseLong(digits.group(1)), MAX_SECONDS))
                : OptionalLong.empty();
    }

    /** Of a field that has nothing in quotes, such as Session-Expires. In lower case; empty if there is none. */
    public static String parameter(String value, String name) {
        Matcher found = Pattern.compile(";\\s*" + name + "\\s*=\\s*([\\w-]+)").matcher(value.toLowerCase(Locale.ROOT));
        return found.find() ? found.group(1) : "";
    }

    private static <T> Optional<T> parse(HeaderParser parser, Function<SIPHeader, T> reader) {
        try {
            return Optional.of(reader.apply(parser.parse()));
        } catch (ParseException | RuntimeException malformed) {
            // The parser reports some bad input by running off the end of it.
            return Optional.empty();
        }
    }

    private static Map<String, String> parameters(ParametersHeader header) {
        Map<String, String> all = new HashMap<>();
        for (NameValue each : header.getParameters().values()) {
            String value = Objects.toString(each.getValue(), "");
            all.put(
                    each.getName().toLowerCase(Locale.ROOT),
                    ESCAPE.matcher(value).replaceAll("$1"));
        }
        return all;
    }
}
