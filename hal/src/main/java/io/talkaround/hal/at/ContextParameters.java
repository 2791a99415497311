package io.talkaround.hal.at;

import io.talkaround.hal.modem.Addressing;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads a line of +CGCONTRDP (TS 27.007 10.1.23), of which there is one for each IP family. */
final class ContextParameters {
    private static final int ADDRESS = 3;
    private static final int GATEWAY_TO_MTU = 7;

    private ContextParameters() {}

    /** Null if the line has no address of this family. */
    static @Nullable Addressing read(AtLine line, boolean ipv6) {
        int length = ipv6 ? 16 : 4;
        byte[] address = octets(line.text(ADDRESS));
        if (address.length == 2 * length) address = Arrays.copyOf(address, length); // its mask follows
        // Some modems give the mask a field of its own.
        byte[] next = octets(line.text(ADDRESS + 1));
        int gateway = ADDRESS + (next.length > 0 && next[0] == (byte) 0xFF ? 2 : 1);
        return Addressing.of(
                length,
                address,
                octets(line.text(gateway)),
                octets(line.text(gateway + 1)),
                octets(line.text(gateway + 2)),
                line.number(gateway + GATEWAY_TO_MTU));
    }

    /** Dotted decimal, IPv6 too, unless +CGPIAF has asked for colons. Empty for anything else. */
    private static byte[] octets(String field) {
        String text = field.split("[ /]", -1)[0];
        if (text.matches("[0-9A-Fa-f]*:[0-9A-Fa-f:]+")) {
            try {
                return InetAddress.getByName("[" + text + "]").getAddress(); // in brackets it is never looked up
            } catch (UnknownHostException malformed) {
                return new byte[0];
            }
        }
        if (!text.matches("[0-9]{1,3}(\\.[0-9]{1,3}){3,31}")) return new byte[0];
        String[] numbers = text.split("\\.", -1);
        byte[] octets = new byte[numbers.length];
        for (int i = 0; i < octets.length; i++) {
            int number = Integer.parseInt(numbers[i]);
            if (number > 0xFF) return new byte[0];
            octets[i] = (byte) number;
        }
        return octets;
    }
}
