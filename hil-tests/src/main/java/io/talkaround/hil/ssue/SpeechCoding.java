package io.talkaround.hil.ssue;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/**
 * RTP (RFC 3550 5.1) with bandwidth-efficient AMR-WB (RFC 4867 4.3). "Frames" holds the frames in the storage format of
 * RFC 4867 5.3, in hexadecimal, separated by spaces.
 */
final class SpeechCoding {
    /** Coded bits by frame type (TS 26.201 table 2); -1 is reserved. */
    private static final int[] BITS = {132, 177, 253, 285, 317, 365, 397, 461, 477, 40, -1, -1, -1, -1, 0, 0};

    private static final String NO_MODE_REQUEST = "1111";

    private SpeechCoding() {}

    static Map<String, Form> elements() {
        Map<String, Form> forms = new LinkedHashMap<>();
        forms.put("SSRC", Form.SSRC);
        forms.put("Payload type", Form.number(7));
        forms.put("Marker", Form.number(1));
        forms.put("Sequence number", Form.number(16));
        forms.put("Timestamp", Form.number(32));
        return forms;
    }

    /** One frame to a packet. */
    static byte[] encode(Message message) {
        String frame = bitsOf(ByteBuffer.wrap(HexFormat.of().parseHex(message.get("Frames"))));
        int size = BITS[Integer.parseInt(frame, 1, 5, 2)];
        return Message.written(ByteBuffer.allocate(128)
                .put((byte) 0x80)
                .put((byte) (message.number("Marker") << 7 | message.number("Payload type")))
                .putShort((short) message.number("Sequence number"))
                .putInt((int) message.number("Timestamp"))
                .putInt((int) message.number("SSRC"))
                .put(octetsOf(NO_MODE_REQUEST + frame.substring(0, 6) + frame.substring(8, 8 + size))));
    }

    static Message decode(ByteBuffer in) {
        Channel.require(in.get() == (byte) 0x80, "it is not plain RTP of version 2");
        int second = in.get() & 0xFF;
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("Marker", Integer.toString(second >> 7));
        fields.put("Payload type", Integer.toString(second & 0x7F));
        fields.put("Sequence number", Integer.toString(in.getShort() & 0xFFFF));
        fields.put("Timestamp", Integer.toUnsignedString(in.getInt()));
        fields.put("SSRC", Message.ssrc(in.getInt()));

        String bits = bitsOf(in);
        List<String> entries = new ArrayList<>();
        int at = NO_MODE_REQUEST.length();
        for (boolean more = true; more; at += 6) {
            more = bits.charAt(at) == '1';
            entries.add(bits.substring(at + 1, at + 6));
        }
        StringJoiner frames = new StringJoiner(" ");
        for (String entry : entries) {
            int size = BITS[Integer.parseInt(entry, 0, 4, 2)];
            Channel.require(size >= 0, "it has a reserved frame type");
            frames.add(HexFormat.of().formatHex(octetsOf("0" + entry + "00" + bits.substring(at, at + size))));
            at += size;
        }
        Channel.require(bits.length() - at < 8, "it is longer than its frames");
        fields.put("Frames", frames.toString());
        return new Message(Message.SPEECH, fields);
    }

    private static String bitsOf(ByteBuffer in) {
        StringBuilder bits = new StringBuilder();
        while (in.hasRemaining()) bits.append(Integer.toBinaryString(0x100 | (in.get() & 0xFF)), 1, 9);
        return bits.toString();
    }

    private static byte[] octetsOf(String bits) {
        String padded = bits + "0000000";
        byte[] octets = new byte[padded.length() / 8];
        for (int i = 0; i < octets.length; i++) octets[i] = (byte) Integer.parseInt(padded, 8 * i, 8 * i + 8, 2);
        return octets;
    }
}
