package io.talkaround.hil.ssue;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The messages of TS 24.379 clause 15. */
final class MonpCoding {
    /** Type, name and mandatory elements (15.1, 15.2.2). A number is a fixed size in octets; the rest are LV-E. */
    private static final String LAYOUTS = """
            1  | GROUP CALL PROBE | Group
            2  | GROUP CALL ANNOUNCEMENT | Call identifier:2, Call type:1, Refresh interval:2, Call start time:5, \
            Last change time:5, Group, SDP, Originating user, Last changer
            3  | GROUP CALL ACCEPT | Call identifier:2, Call type:1, Group, Sending user
            4  | GROUP CALL EMERGENCY END | Call identifier:2, Last change time:5, Last changer, Group, Originating user
            5  | GROUP CALL IMMINENT PERIL END | Call identifier:2, Last change time:5, Last changer, Group, \
            Originating user
            6  | GROUP CALL BROADCAST | Call identifier:2, Call type:1, Originating user, Group, SDP
            7  | GROUP CALL BROADCAST END | Call identifier:2, Group, Originating user
            8  | PRIVATE CALL SETUP REQUEST | Call identifier:2, Commencement mode:1, Call type:1, Caller, Callee, SDP
            9  | PRIVATE CALL RINGING | Call identifier:2, Caller, Callee
            10 | PRIVATE CALL ACCEPT | Call identifier:2, Caller, Callee, SDP
            11 | PRIVATE CALL REJECT | Call identifier:2, Reason:1, Caller, Callee
            12 | PRIVATE CALL RELEASE | Call identifier:2, Caller, Callee
            13 | PRIVATE CALL RELEASE ACK | Call identifier:2, Caller, Callee
            14 | PRIVATE CALL ACCEPT ACK | Call identifier:2, Caller, Callee
            15 | PRIVATE EMERGENCY CALL CANCEL | Call identifier:2, Caller, Callee
            16 | PRIVATE EMERGENCY CALL CANCEL ACK | Call identifier:2, Caller, Callee
            17 | GROUP EMERGENCY ALERT | Group, Originating user, Organization
            18 | GROUP EMERGENCY ALERT ACK | Group, Originating user, Sending user
            19 | GROUP EMERGENCY ALERT CANCEL | Group, Originating user, Sending user
            20 | GROUP EMERGENCY ALERT CANCEL ACK | Group, Originating user, Sending user
            """;

    private static final int CONFIRM_MODE = 0x80, PROBE_RESPONSE = 0x81, USER_LOCATION = 0x78;
    private static final int LV_E = 0;

    private record Element(String name, int octets) {
        static Element of(String text) {
            String[] parts = text.strip().split(":", -1);
            return new Element(parts[0], parts.length == 1 ? LV_E : Integer.parseInt(parts[1]));
        }
    }

    private record Layout(int type, String name, List<Element> elements) {}

    private static final List<Layout> ALL = LAYOUTS.lines()
            .map(line -> line.split("\\|", -1))
            .map(cells -> new Layout(
                    Integer.parseInt(cells[0].strip()),
                    cells[1].strip(),
                    Stream.of(cells[2].split(",", -1)).map(Element::of).toList()))
            .toList();

    private MonpCoding() {}

    static Map<String, Map<String, Form>> messages() {
        Map<String, Map<String, Form>> all = new LinkedHashMap<>();
        for (Layout layout : ALL) {
            Map<String, Form> forms = new LinkedHashMap<>();
            for (Element element : layout.elements())
                forms.put(
                        element.name(), element.octets() == LV_E ? Form.text(500) : Form.number(8 * element.octets()));
            if (forms.containsKey("SDP")) forms.putAll(SdpCoding.elements());
            forms.putAll(Map.of("Confirm mode", Form.PRESENT, "Probe response", Form.PRESENT));
            forms.put("User location", Form.text(500));
            all.put(layout.name(), forms);
        }
        return all;
    }

    static byte[] encode(Message message) {
        Layout layout = layout(known -> known.name().equals(message.name()), message.name());
        ByteBuffer out = ByteBuffer.allocate(8192).put((byte) layout.type());
        for (Element element : layout.elements()) {
            if (element.octets() == LV_E) {
                String text = element.name().equals("SDP") ? SdpCoding.encode(message) : message.get(element.name());
                byte[] value = text.getBytes(UTF_8);
                out.putShort((short) value.length).put(value);
            } else {
                long value = message.number(element.name());
                for (int i = element.octets() - 1; i >= 0; i--) out.put((byte) (value >> (8 * i)));
            }
        }
        if (message.fields().containsKey("Confirm mode")) out.put((byte) CONFIRM_MODE);
        if (message.fields().containsKey("Probe response")) out.put((byte) PROBE_RESPONSE);
        if (message.fields().containsKey("User location")) {
            byte[] location = message.get("User location").getBytes(UTF_8);
            out.put((byte) USER_LOCATION).putShort((short) location.length).put(location);
        }
        return Message.written(out);
    }

    static Message decode(ByteBuffer in) {
        int type = in.get() & 0xFF;
        Layout layout = layout(known -> known.type() == type, "of type " + type);
        Map<String, String> fields = new LinkedHashMap<>();
        for (Element element : layout.elements()) {
            long number = 0;
            for (int i = 0; i < element.octets(); i++) number = number << 8 | (in.get() & 0xFF);
            fields.put(element.name(), element.octets() == LV_E ? lengthAndValue(in) : Long.toString(number));
        }
        while (in.hasRemaining()) {
            int identifier = in.get() & 0xFF;
            switch (identifier) {
                case CONFIRM_MODE -> fields.put("Confirm mode", "present");
                case PROBE_RESPONSE -> fields.put("Probe response", "present");
                case USER_LOCATION -> fields.put("User location", lengthAndValue(in));
                default -> throw new IllegalArgumentException("unknown element " + identifier + " in " + layout.name());
            }
        }
        String sdp = fields.get("SDP");
        if (sdp != null) fields.putAll(SdpCoding.decode(sdp));
        return new Message(layout.name(), fields);
    }

    private static String lengthAndValue(ByteBuffer in) {
        return Message.text(in, in.getShort() & 0xFFFF);
    }

    private static Layout layout(Predicate<Layout> wanted, String description) {
        return ALL.stream()
                .filter(wanted)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no message " + description));
    }
}
