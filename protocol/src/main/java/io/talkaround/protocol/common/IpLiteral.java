package io.talkaround.protocol.common;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Optional;
import java.util.regex.Pattern;

/** Numeric IP addresses. Names are never looked up: off-network there is no name server to ask. */
public final class IpLiteral {
    private static final String OCTET = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    private static final Pattern V4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final Pattern V6 = Pattern.compile("[0-9a-fA-F]{0,4}:[0-9a-fA-F:.]{1,43}");

    private IpLiteral() {}

    @SuppressWarnings("AddressSelection") // a literal has exactly one address
    public static Optional<InetAddress> parse(String text) {
        try {
            if (V4.matcher(text).matches()) return Optional.of(InetAddress.getByName(text));
            // The brackets make the JDK refuse a bad literal instead of taking it for a host name.
            if (V6.matcher(text).matches()) return Optional.of(InetAddress.getByName("[" + text + "]"));
            return Optional.empty();
        } catch (UnknownHostException notALiteral) {
            return Optional.empty();
        }
    }

    /** The address without a zone, which means nothing to another radio. */
    public static String format(InetAddress address) {
        String text = address.getHostAddress();
        int zone = text.indexOf('%');
        return zone < 0 ? text : text.substring(0, zone);
    }
}
