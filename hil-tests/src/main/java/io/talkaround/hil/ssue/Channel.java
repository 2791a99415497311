package io.talkaround.hil.ssue;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The three protocols of the air, each on a UDP port of its own, and the start-up chain of a server. */
public enum Channel {
    CALL_CONTROL,
    FLOOR_CONTROL,
    SPEECH,
    HTTPS;

    static final List<Channel> OF_THE_AIR = List.of(CALL_CONTROL, FLOOR_CONTROL, SPEECH);

    public static Channel of(String messageName) {
        if (messageName.equals(Message.SPEECH)) return SPEECH;
        if (messageName.startsWith("HTTPS ")) return HTTPS;
        return messageName.startsWith("Floor ") ? FLOOR_CONTROL : CALL_CONTROL;
    }

    public static byte[] encode(Message message) {
        return switch (of(message.name())) {
            case CALL_CONTROL -> MonpCoding.encode(message);
            case FLOOR_CONTROL -> FloorCoding.encode(message);
            case SPEECH -> SpeechCoding.encode(message);
            case HTTPS -> throw new IllegalArgumentException("HTTPS is not sent by order");
        };
    }

    /** The datagrams that the rig knows, with the form of each of their elements. */
    public static Map<String, Map<String, Form>> messages(boolean onNetwork) {
        Map<String, Map<String, Form>> all = new LinkedHashMap<>(onNetwork ? Map.of() : MonpCoding.messages());
        all.putAll(FloorCoding.messages(onNetwork));
        all.put(Message.SPEECH, SpeechCoding.elements());
        all.forEach((name, elements) -> {
            if (of(name) != CALL_CONTROL) elements.put("MKI", Form.text(255));
            if (onNetwork) elements.put("Source port", Form.number(16));
        });
        return all;
    }

    /** Throws if a message of a case lacks what it needs to be sent. */
    public static void rehearse(Message message) {
        if (of(message.name()) == SPEECH) List.of("SSRC", "Payload type").forEach(message::get);
        else encode(message);
    }

    /** Strict, unlike a radio: what a sender should not have sent comes back as {@link Message#MALFORMED}. */
    public Message decode(byte[] datagram) {
        return strictly(datagram, in -> switch (this) {
            case CALL_CONTROL -> MonpCoding.decode(in);
            case FLOOR_CONTROL -> FloorCoding.decode(in);
            case SPEECH -> SpeechCoding.decode(in);
            case HTTPS -> throw new IllegalArgumentException("HTTPS is no datagram");
        });
    }

    static Message strictly(byte[] datagram, Function<ByteBuffer, Message> decoder) {
        try {
            return decoder.apply(ByteBuffer.wrap(datagram));
        } catch (BufferUnderflowException | IndexOutOfBoundsException cutShort) {
            return Message.malformed("it is cut short");
        } catch (IllegalArgumentException fault) {
            return Message.malformed(String.valueOf(fault.getMessage()));
        }
    }

    static void require(boolean holds, String fault) {
        if (!holds) throw new IllegalArgumentException(fault);
    }
}
