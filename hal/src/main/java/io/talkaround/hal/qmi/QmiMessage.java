package io.talkaround.hal.qmi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One QMUX frame. Every integer is little-endian. */
record QmiMessage(int service, int client, Kind kind, int transaction, int id, Map<Integer, byte[]> tlvs) {
    static final int CTL = 0;
    static final int MARKER = 1;

    /** In the order of their flags. */
    enum Kind {
        REQUEST(0),
        RESPONSE(1),
        INDICATION(2);

        private final int controlFlag;

        Kind(int controlFlag) {
            this.controlFlag = controlFlag;
        }

        int flag(int service) {
            return service == CTL ? controlFlag : 2 * controlFlag;
        }
    }

    /** Null if the frame is malformed. */
    static @Nullable QmiMessage parse(byte[] frame) {
        ByteBuffer in = littleEndian(frame);
        try {
            if (in.get() != MARKER || in.getChar() != frame.length - 1) return null;
            in.get(); // who sent it
            int service = in.get() & 0xFF;
            int client = in.get() & 0xFF;
            int flags = in.get() & 0xFF;
            int transaction = service == CTL ? in.get() & 0xFF : in.getChar();
            int id = in.getChar();
            if (in.getChar() != in.remaining()) return null;
            Map<Integer, byte[]> tlvs = new LinkedHashMap<>();
            while (in.hasRemaining()) {
                int type = in.get() & 0xFF;
                byte[] value = new byte[in.getChar()];
                in.get(value);
                tlvs.putIfAbsent(type, value);
            }
            for (Kind kind : Kind.values()) {
                if (kind.flag(service) == flags) return new QmiMessage(service, client, kind, transaction, id, tlvs);
            }
            return null;
        } catch (BufferUnderflowException cutShort) {
            return null;
        }
    }

    byte[] toFrame() {
        int tlvLength =
                tlvs.values().stream().mapToInt(value -> 3 + value.length).sum();
        byte[] frame = new byte[(service == CTL ? 12 : 13) + tlvLength];
        ByteBuffer out = littleEndian(frame).put((byte) MARKER).putShort((short) (frame.length - 1));
        out.put((byte) (kind == Kind.REQUEST ? 0 : 0x80)).put((byte) service).put((byte) client);
        out.put((byte) kind.flag(service)).put((byte) transaction);
        if (service != CTL) out.put((byte) (transaction >> 8));
        out.putShort((short) id).putShort((short) tlvLength);
        new TreeMap<>(tlvs)
                .forEach((type, value) ->
                        out.put(type.byteValue()).putShort((short) value.length).put(value));
        return frame;
    }

    /** An octet of a TLV; -1 if there is no such TLV, or it is too short. */
    int u8(int type, int at) {
        byte[] value = tlvs.get(type);
        return value == null || at < 0 || at >= value.length ? -1 : value[at] & 0xFF;
    }

    int u16(int type, int at) {
        return u8(type, at + 1) < 0 ? -1 : u8(type, at) | u8(type, at + 1) << 8;
    }

    /** The first octets of a TLV; none if it is shorter. */
    byte[] octets(int type, int length) {
        byte[] value = tlvs.get(type);
        return value == null || value.length < length ? new byte[0] : Arrays.copyOf(value, length);
    }

    String text(int type) {
        return new String(tlvs.getOrDefault(type, new byte[0]), US_ASCII)
                .replaceAll("[^ -~]", "")
                .strip();
    }

    private static ByteBuffer littleEndian(byte[] octets) {
        return ByteBuffer.wrap(octets).order(ByteOrder.LITTLE_ENDIAN);
    }
}
