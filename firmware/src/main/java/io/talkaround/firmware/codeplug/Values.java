package io.talkaround.firmware.codeplug;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.firmware.cli.Printable;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The rules for single text values, wherever they come from. A refusal is an {@link IllegalArgumentException} with the
 * rest of a sentence that starts with the value.
 */
public final class Values {
    private static final int MAX_NAME_LENGTH = 64;
    private static final int MAX_ORGANIZATION_OCTETS = 255;
    private static final Pattern URI = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*:[^\"<>\\\\]+");
    private static final Pattern HOST = Pattern.compile("(?:@|://(?![^/]*@))(\\[[^]]+]|[^:;?/#@]+)");
    private static final Pattern SPACE = Pattern.compile("\\h");
    private static final Pattern SPACE_AT_AN_END = Pattern.compile("^\\h|\\h$");

    /** Invisible, but part of the spelling in Persian and in Indic scripts. */
    private static final Pattern JOINER = Pattern.compile("[\\u200C\\u200D]");

    private Values() {}

    public static McpttId id(String text) {
        requireOctets(text, McpttId.MAX_OCTETS);
        requireOneWord(text);
        require(URI.matcher(text).matches(), "is not a URI. Write it like \"sip:ann@example.org\".");
        return McpttId.of(text);
    }

    static String organization(String text) {
        requireOctets(text, MAX_ORGANIZATION_OCTETS);
        requireReadable(text);
        return text;
    }

    static String defaultOrganization(McpttId id) {
        Matcher host = HOST.matcher(id.toString());
        return host.find() ? host.group(1) : id.toString();
    }

    /** A name has to come back unchanged as the rest of an MMI line. */
    static String groupName(String text) {
        requireNameLength(text);
        requireReadable(text);
        require(!SPACE_AT_AN_END.matcher(text).find(), "starts or ends with a space. Take it out.");
        return text;
    }

    public static String label(String text) {
        return groupName(text);
    }

    static String interfaceName(String text) {
        requireNameLength(text);
        require(!text.isEmpty(), "is empty. Name a network interface; 'ip link' lists them.");
        requireOneWord(text);
        require(
                IpLiteral.parse(text).isEmpty(),
                "is an address. Name a network interface, such as \"wlan0\"; 'ip link' lists them.");
        return text;
    }

    /** It goes between the quotes of a SIP header field. */
    static String username(String text) {
        requireOctets(text, McpttId.MAX_OCTETS);
        requireReadable(text);
        require(!text.contains("\"") && !text.contains("\\"), "holds a quote or a backslash. Take it out.");
        return text;
    }

    /** A relative name is taken from the codeplug's folder. */
    static Path file(String text, Path codeplug) {
        requireReadable(text);
        return codeplug.toAbsolutePath().resolveSibling(text).normalize();
    }

    static InetAddress multicast(String text) {
        InetAddress address = address(text, "\"239.255.10.1\" or \"ff15::10:1\"");
        require(
                address.isMulticastAddress(),
                "is not a multicast address. Use one in 224.0.0.0/4 or ff00::/8, such as \"239.255.10.1\".");
        return address;
    }

    public static InetAddress unicast(String text) {
        InetAddress address = address(text, "\"192.0.2.7\" or \"2001:db8::7\"");
        boolean broadcast = IpLiteral.format(address).equals("255.255.255.255");
        require(
                !address.isMulticastAddress() && !address.isAnyLocalAddress() && !broadcast,
                "is not the address of one radio. Use a unicast address, or leave it out.");
        return address;
    }

    static InetAddress destination(String text) {
        InetAddress address = address(text, "\"239.2.3.1\" or \"192.0.2.7\"");
        require(
                !address.isAnyLocalAddress() && !IpLiteral.format(address).equals("255.255.255.255"),
                "is not the address of one device or of a multicast group. Use one that is.");
        return address;
    }

    private static InetAddress address(String text, String examples) {
        return IpLiteral.parse(text)
                .orElseThrow(() -> new IllegalArgumentException("is not an IP address. Write it like " + examples
                        + ", with no host name, port, prefix length, zone or leading zeros."));
    }

    private static void requireOctets(String text, int max) {
        int octets = text.getBytes(UTF_8).length;
        require(octets <= max, "has " + octets + " octets, and the limit is " + max + ". Shorten it.");
    }

    private static void requireNameLength(String text) {
        require(
                text.codePointCount(0, text.length()) <= MAX_NAME_LENGTH,
                "has more than " + MAX_NAME_LENGTH + " characters. Shorten it.");
    }

    private static void requireOneWord(String text) {
        require(!SPACE.matcher(text).find(), "holds a space. Take it out.");
        requireVisible(text);
    }

    private static void requireReadable(String text) {
        String letters = JOINER.matcher(text).replaceAll("");
        require(!letters.isBlank(), "is empty. Give a name.");
        requireVisible(letters);
    }

    private static void requireVisible(String text) {
        require(Printable.of(text).equals(text), "holds a control or invisible character. Take it out.");
    }

    private static void require(boolean holds, String otherwise) {
        if (!holds) throw new IllegalArgumentException(otherwise);
    }
}
