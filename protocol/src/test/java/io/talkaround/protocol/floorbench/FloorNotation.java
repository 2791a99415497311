package io.talkaround.protocol.floorbench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.McpttId;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Floor messages as text, coded from TS 24.380 clause 8 without the product's codec. A message is its name and then
 * every field, in order. Users are the letters A to E.
 *
 * <pre>
 * B        User ID                   30s      Duration      size=2   Queue Size
 * party=B  Granted Party's Identity  prio=5   Priority      cause=1  Reject Cause
 * ssrc=B   SSRC                      [AF]     the bits of the Floor Indicator
 * C#1/5    SSRC, Queued User ID and Queue Info: C is first in the queue, with priority 5
 * </pre>
 */
public final class FloorNotation {
    private static final List<String> SUBTYPES = List.of(
            "Request", "Granted", "Taken", "Deny", "Release", "Idle", "Revoke", "", "PositionRequest", "PositionInfo");
    /** B is above A and the others are below, though C and E would be above as signed numbers. */
    private static final List<Integer> SSRCS = List.of(0x80FF0010, 0x80FF0080, 2, 0x80FF0003, 0);

    private static final Pattern QUEUE_ENTRY = Pattern.compile("([A-E])?#(\\d+)/(\\d+)");

    private FloorNotation() {}

    public static int ssrc(String user) {
        return SSRCS.get(user.charAt(0) - 'A');
    }

    public static McpttId id(String user) {
        return McpttId.of("sip:" + user.toLowerCase(Locale.ROOT) + "@x.org");
    }

    static String user(int ssrc) {
        return SSRCS.contains(ssrc) ? Character.toString('A' + SSRCS.indexOf(ssrc)) : Integer.toHexString(ssrc);
    }

    static String user(String id) {
        return id.replaceAll("sip:(.)@x\\.org", "$1").toUpperCase(Locale.ROOT);
    }

    public static byte[] encode(String sender, String message) {
        String[] words = message.split(" ", -1);
        assertThat(SUBTYPES).contains(words[0]);
        ByteBuffer out = ByteBuffer.allocate(512);
        out.put((byte) (0x80 + SUBTYPES.indexOf(words[0]))).put((byte) 204).putShort((short) 0);
        out.putInt(ssrc(sender)).put("MCPT".getBytes(UTF_8));
        for (int i = 1; i < words.length; i++) encodeField(words[i], out);
        return Arrays.copyOf(out.putShort(2, (short) (out.position() / 4 - 1)).array(), out.position());
    }

    private static void encodeField(String word, ByteBuffer out) {
        String value = word.substring(word.indexOf('=') + 1);
        Matcher entry = QUEUE_ENTRY.matcher(word);
        if (entry.matches()) {
            if (entry.group(1) != null) {
                encodeField("ssrc=" + entry.group(1), out);
                putId(9, entry.group(1), out);
            }
            putNumber(3, 256 * Integer.parseInt(entry.group(2)) + Integer.parseInt(entry.group(3)), out);
        } else if (word.startsWith("[")) {
            int bits = word.chars()
                    .filter(Character::isLetter)
                    .map(bit -> 0x8000 >> (bit - 'A'))
                    .sum();
            putNumber(13, bits, out);
        } else if (word.startsWith("ssrc="))
            out.putShort((short) 0x0E06).putInt(ssrc(value)).putShort((short) 0);
        else if (word.startsWith("prio=")) putNumber(0, 256 * Integer.parseInt(value), out);
        else if (word.startsWith("cause=")) putNumber(2, Integer.parseInt(value), out);
        else if (word.startsWith("size=")) putNumber(7, Integer.parseInt(value), out);
        else if (word.startsWith("party=")) putId(4, value, out);
        else if (word.startsWith("queued=")) putId(9, value, out);
        else if (word.endsWith("s")) putNumber(1, Integer.parseInt(word.replace("s", "")), out);
        else putId(6, word, out);
    }

    private static void putNumber(int field, int value, ByteBuffer out) {
        out.put((byte) field).put((byte) 2).putShort((short) value);
    }

    private static void putId(int field, String user, ByteBuffer out) {
        out.put((byte) field)
                .put((byte) 11)
                .put(id(user).toString().getBytes(UTF_8))
                .put(new byte[3]);
    }

    /** Also checks that the text says all: that it codes back to the same octets, as sent by A. */
    static String decode(byte[] datagram) {
        ByteBuffer in = ByteBuffer.wrap(datagram);
        StringJoiner words = new StringJoiner(" ").add(SUBTYPES.get(datagram[0] & 0x1F));
        for (int at = 12; at < datagram.length; at += (datagram[at + 1] + 5) & ~3) {
            int number = in.getShort(at + 2) & 0xFFFF;
            String id = user(new String(datagram, at + 2, datagram[at + 1], UTF_8));
            words.add(
                    switch (datagram[at]) {
                        case 0 -> "prio=" + number / 256;
                        case 1 -> number + "s";
                        case 2 -> "cause=" + number;
                        case 3 -> "#" + number / 256 + "/" + number % 256;
                        case 4 -> "party=" + id;
                        case 6 -> id;
                        case 7 -> "size=" + number;
                        case 9 -> "queued=" + id;
                        case 13 -> indicator(number);
                        case 14 -> "ssrc=" + user(in.getInt(at + 2));
                        default -> throw new AssertionError("field " + datagram[at]);
                    });
        }
        String text = words.toString().replaceAll("ssrc=(.) queued=\\1 #", "$1#");
        assertThat(datagram).as(text).isEqualTo(encode("A", text));
        return text;
    }

    private static String indicator(int bits) {
        StringBuilder letters = new StringBuilder("[");
        for (int bit = 0; bit < 16; bit++) {
            if ((bits & (0x8000 >> bit)) != 0) letters.append((char) ('A' + bit));
        }
        return letters.append(']').toString();
    }
}
