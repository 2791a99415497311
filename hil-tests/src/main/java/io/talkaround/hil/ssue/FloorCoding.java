package io.talkaround.hil.ssue;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The floor control messages of TS 24.380 clause 8, one to a datagram. A list is written with spaces in between. */
public final class FloorCoding {
    /** An element that is there, as "1", when the first bit of the subtype asks for a Floor Ack (8.2.2). */
    public static final String ACK_REQUIRED = "Acknowledgement required";

    public static final String GRANTED_SSRC = "SSRC of granted floor participant";

    private static final int ACK_BIT = 0x10, LAST_OFF_NETWORK = 9;
    private static final int RTCP_APP = 0x80CC, SUBTYPE = 0x1F00, MCPT = 0x4D435054;

    /** By subtype (table 8.2.2.1-1). */
    private static final List<String> NAMES = List.of(
            "Floor Request",
            "Floor Granted",
            "Floor Taken",
            "Floor Deny",
            "Floor Release",
            "Floor Idle",
            "Floor Revoke",
            "Floor Revoke Request",
            "Floor Queue Position Request",
            "Floor Queue Position Info",
            "Floor Ack",
            "Unicast Media Flow Control",
            "Subtype 12",
            "Subtype 13",
            "Queued Floor Requests",
            "Floor Release Multi Talker");

    private static final String QUEUED_SSRC = "SSRC of queued floor participant";
    private static final int QUEUED_USER_ID = 9;

    private FloorCoding() {}

    static Map<String, Map<String, Form>> messages(boolean onNetwork) {
        Map<String, Form> forms = new TreeMap<>();
        for (String name : List.of("SSRC", GRANTED_SSRC, QUEUED_SSRC)) forms.put(name, Form.SSRC);
        for (String name : List.of("Floor Priority", "Queue Position Info", "Queue Priority Level", "Message Type"))
            forms.put(name, Form.number(8));
        for (String name : List.of(
                "Duration",
                "Reject Cause",
                "Permission to Request the Floor",
                "Queue Size",
                "Message Sequence Number",
                "Source")) forms.put(name, Form.number(16));
        for (String name : List.of(
                "User ID",
                "Queued User ID",
                "Granted Party's Identity",
                "Reject Phrase",
                "List of Granted Users",
                "List of SSRCs")) forms.put(name, Form.text(250));
        forms.put("Floor Indicator", Form.matching("16 bits", "[01X]{16}"));
        forms.put("Location", Form.matching("a type and a value, in hexadecimal", "([0-9A-F]{2}){1,255}"));
        forms.put("Subtype", Form.matching("5 bits", "[01]{5}"));
        forms.put(ACK_REQUIRED, Form.matching("1 or absent", "1"));
        Map<String, Map<String, Form>> all = new LinkedHashMap<>();
        for (String name : onNetwork ? NAMES : NAMES.subList(0, LAST_OFF_NETWORK + 1))
            all.put(name, new TreeMap<>(forms));
        return all;
    }

    public static byte[] encode(Message message) {
        Channel.require(NAMES.contains(message.name()), "there is no message " + message.name());
        ByteBuffer out = ByteBuffer.allocate(4096);
        int subtype = NAMES.indexOf(message.name()) | (message.fields().containsKey(ACK_REQUIRED) ? ACK_BIT : 0);
        if (message.fields().containsKey("Subtype")) subtype = Integer.parseInt(message.get("Subtype"), 2);
        out.putShort((short) (RTCP_APP | subtype << 8)).putShort((short) 0);
        out.putInt((int) message.number("SSRC")).putInt(MCPT);
        message.fields().forEach((field, value) -> {
            switch (field) { // 8.2.3
                case "SSRC", "Subtype", ACK_REQUIRED -> {} // in the header
                case "Queue Priority Level", "Reject Phrase" -> {} // in Queue Info and Reject Cause
                case "Floor Priority" -> put(out, 0, message.number(field) << 8);
                case "Duration" -> put(out, 1, message.number(field));
                case "Reject Cause" -> put(out, 2, cause(message));
                case "Queue Position Info" ->
                    put(out, 3, message.number(field) << 8 | message.number("Queue Priority Level"));
                case "Granted Party's Identity" -> put(out, 4, value.getBytes(UTF_8));
                case "User ID" -> put(out, 6, value.getBytes(UTF_8));
                case "Queued User ID" -> put(out, QUEUED_USER_ID, value.getBytes(UTF_8));
                case "Permission to Request the Floor" -> put(out, 5, message.number(field));
                case "Message Sequence Number" -> put(out, 8, message.number(field));
                case "Queue Size" -> put(out, 7, message.number(field));
                case "Source" -> put(out, 10, message.number(field));
                case "Message Type" -> put(out, 12, message.number(field) << 8);
                case "List of Granted Users" -> put(out, 15, users(value.split(" ", -1)));
                case "List of SSRCs" -> put(out, 16, ssrcs(value.split(" ", -1)));
                case "Location" -> put(out, 19, HexFormat.of().parseHex(value));
                case "Floor Indicator" -> put(out, 13, Long.parseLong(value, 2));
                case GRANTED_SSRC, QUEUED_SSRC ->
                    out.put((byte) 14)
                            .put((byte) 6)
                            .putInt((int) message.number(field))
                            .putShort((short) 0);
                default -> throw new IllegalArgumentException("there is no field " + field);
            }
        });
        return Message.written(out.putShort(2, (short) (out.position() / 4 - 1)));
    }

    private static byte[] cause(Message message) {
        byte[] phrase = message.fields().getOrDefault("Reject Phrase", "").getBytes(UTF_8);
        return ByteBuffer.allocate(2 + phrase.length)
                .putShort((short) message.number("Reject Cause"))
                .put(phrase)
                .array();
    }

    private static byte[] users(String[] ids) {
        ByteBuffer out = ByteBuffer.allocate(1 + 256 * ids.length).put((byte) ids.length);
        for (String id : ids) out.put((byte) id.getBytes(UTF_8).length).put(id.getBytes(UTF_8));
        return Message.written(out);
    }

    private static byte[] ssrcs(String[] numbers) {
        ByteBuffer out = ByteBuffer.allocate(2 + 4 * numbers.length).putShort((short) (numbers.length << 8));
        for (String number : numbers) out.putInt(Long.decode(number).intValue());
        return out.array();
    }

    private static void put(ByteBuffer out, int id, long value) {
        put(out, id, new byte[] {(byte) (value >> 8), (byte) value});
    }

    private static void put(ByteBuffer out, int id, byte[] value) {
        out.put((byte) id).put((byte) value.length).put(value);
        while (out.position() % 4 != 0) out.put((byte) 0);
    }

    /** What a sender should not have sent comes back as {@link Message#MALFORMED}. */
    public static Message decodeOnNetwork(byte[] datagram) {
        return Channel.strictly(datagram, in -> decode(in, true));
    }

    static Message decode(ByteBuffer in) {
        return decode(in, false);
    }

    private static Message decode(ByteBuffer in, boolean onNetwork) {
        int start = in.getShort() & 0xFFFF;
        int subtype = (start & SUBTYPE) >> 8;
        Channel.require((start & ~SUBTYPE) == RTCP_APP, "it is not an RTCP APP packet");
        Channel.require(onNetwork || subtype <= LAST_OFF_NETWORK, "subtype " + subtype + " is not used off-network");
        Channel.require(4 * (in.getShort() + 1) == in.limit(), "its length field is not the datagram's length");
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("SSRC", Message.ssrc(in.getInt()));
        if ((subtype & ACK_BIT) != 0) fields.put(ACK_REQUIRED, "1");
        Channel.require(in.getInt() == MCPT, "its name is not MCPT");
        while (in.hasRemaining()) {
            int id = in.get() & 0xFF;
            int length = in.get() & 0xFF;
            ByteBuffer value = in.slice(in.position(), length);
            in.position(in.position() + length);
            while (in.position() % 4 != 0) Channel.require(in.get() == 0, "field " + id + " is not padded with zeros");
            read(id, value, in.hasRemaining() && in.get(in.position()) == QUEUED_USER_ID, fields);
            Channel.require(!value.hasRemaining(), "field " + id + " is too long");
        }
        return new Message(NAMES.get(subtype & ~ACK_BIT), fields);
    }

    /** Of a Floor Granted's queue only the last entry is kept. */
    private static void read(int id, ByteBuffer value, boolean opensQueueEntry, Map<String, String> fields) {
        switch (id) {
            case 0 -> fields.put("Floor Priority", Integer.toString(u16(value) >> 8));
            case 1 -> fields.put("Duration", Integer.toString(u16(value)));
            case 2 -> {
                fields.put("Reject Cause", Integer.toString(u16(value)));
                if (value.hasRemaining()) fields.put("Reject Phrase", rest(value));
            }
            case 3 -> {
                fields.put("Queue Position Info", Integer.toString(value.get() & 0xFF));
                fields.put("Queue Priority Level", Integer.toString(value.get() & 0xFF));
            }
            case 4 -> fields.put("Granted Party's Identity", rest(value));
            case 5 -> fields.put("Permission to Request the Floor", Integer.toString(u16(value)));
            case 6 -> fields.put("User ID", rest(value));
            case 7 -> fields.put("Queue Size", Integer.toString(u16(value)));
            case QUEUED_USER_ID -> fields.put("Queued User ID", rest(value));
            case 8 -> fields.put("Message Sequence Number", Integer.toString(u16(value)));
            case 10 -> fields.put("Source", Integer.toString(u16(value)));
            case 12 -> fields.put("Message Type", Integer.toString(u16(value) >> 8));
            case 13 ->
                fields.put(
                        "Floor Indicator",
                        Integer.toBinaryString(0x10000 | u16(value)).substring(1));
            case 14 -> {
                fields.put(opensQueueEntry ? QUEUED_SSRC : GRANTED_SSRC, Message.ssrc(value.getInt()));
                value.getShort(); // spare
            }
            case 15 ->
                fields.put(
                        "List of Granted Users",
                        list(value.get() & 0xFF, () -> Message.text(value, value.get() & 0xFF)));
            case 16 -> fields.put("List of SSRCs", list(u16(value) >> 8, () -> Message.ssrc(value.getInt())));
            case 19 -> {
                byte[] octets = new byte[value.remaining()];
                value.get(octets);
                fields.put("Location", HexFormat.of().withUpperCase().formatHex(octets));
            }
            default -> fields.put("Field " + id, rest(value));
        }
    }

    private static String list(int count, Supplier<String> entry) {
        return Stream.generate(entry).limit(count).collect(Collectors.joining(" "));
    }

    private static int u16(ByteBuffer value) {
        return value.getShort() & 0xFFFF;
    }

    private static String rest(ByteBuffer value) {
        return Message.text(value, value.remaining());
    }
}
