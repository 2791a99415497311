package io.talkaround.hil.scenario;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import java.net.InetAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** The radios and groups that a scenario can name. X is a stranger, whose packets a test writes itself. */
final class Cast {
    static final List<String> RADIOS = List.of("A", "B", "C", "D", "X");
    static final List<String> GROUPS = List.of("fire", "ems");

    /** Falling from A to D, but only if they are compared as unsigned numbers (TS 24.380 7.2.3.6.10). */
    private static final int[] SSRCS = {0xF000000A, 0x7000000B, 0x3000000C, 0x1000000D, 0x00000001};

    private Cast() {}

    static McpttId id(String name) {
        return McpttId.of("sip:" + name.toLowerCase(Locale.ROOT) + "@example.org");
    }

    static int ssrc(String radio) {
        return SSRCS[RADIOS.indexOf(radio)];
    }

    static InetAddress address(String radio) {
        return IpLiteral.parse("192.0.2." + (RADIOS.indexOf(radio) + 1)).orElseThrow();
    }

    static MediaAddress media(String group) {
        return new MediaAddress(
                IpLiteral.parse("239.255.10." + (GROUPS.indexOf(group) + 1)).orElseThrow(), 40000, 40002);
    }

    /** Puts each radio's letter in place of its ID and its SSRC. */
    static String inLetters(Object value) {
        String text = value.toString();
        for (String radio : RADIOS) {
            text = text.replace(id(radio).toString(), radio)
                    .replace("0x" + HexFormat.of().toHexDigits(ssrc(radio)), radio);
        }
        return text;
    }

    /** {@code IMMINENT_PERIL} is "imminent peril". */
    static String inWords(Object constant) {
        return constant.toString().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
