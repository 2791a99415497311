package io.talkaround.flash.serial;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A kind, an ID, a payload and their CRC-32, between flags and with the escapes of RFC 1662 4.2. A reply has the ID of
 * its request.
 */
record Frame(int kind, int id, ByteBuffer payload) {
    static final int STATUS = 0x01,
            ROLLBACK = 0x02,
            BEGIN = 0x03,
            DATA = 0x04,
            ADMIT = 0x05,
            INSTALL = 0x06,
            TEAM_KEYS = 0x07,
            ENROL = 0x08;
    static final int DONE = 0x81, REFUSED = 0x82, FAILED = 0x83, WORKING = 0x84, START_OVER = 0x85;

    /** The number in DATA that stands for the offer, and not for a file of the manifest. */
    static final int OFFER = 0xFFFF;

    static final int MAX_PAYLOAD = 4096;

    private static final int FLAG = 0x7E, ESCAPE = 0x7D, FLIP = 0x20;
    private static final int HEADER = 5, CHECK = 4;

    static Frame ofText(int kind, int id, String text) {
        ByteBuffer octets = UTF_8.encode(text);
        return new Frame(kind, id, octets.limit(Math.min(octets.limit(), MAX_PAYLOAD)));
    }

    boolean isReply() {
        return (kind & 0x80) != 0;
    }

    String text() {
        return UTF_8.decode(payload.duplicate()).toString();
    }

    byte[] toBytes() {
        ByteBuffer plain = ByteBuffer.allocate(HEADER + payload.remaining() + CHECK)
                .put((byte) kind)
                .putInt(id)
                .put(payload.duplicate());
        plain.putInt(checksum(plain, plain.position())).flip();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(FLAG);
        while (plain.hasRemaining()) {
            int octet = plain.get() & 0xFF;
            boolean special = octet == FLAG || octet == ESCAPE;
            if (special) out.write(ESCAPE);
            out.write(special ? octet ^ FLIP : octet);
        }
        out.write(FLAG);
        return out.toByteArray();
    }

    private static int checksum(ByteBuffer octets, int length) {
        CRC32 crc = new CRC32();
        crc.update(octets.slice(0, length));
        return (int) crc.getValue();
    }

    /** Finds the whole frames in whatever comes. */
    static final class Reader {
        private final ByteBuffer frame = ByteBuffer.allocate(HEADER + MAX_PAYLOAD + CHECK);
        private boolean escaped;
        private long damaged;

        /** The frame that this octet ends, if any. */
        @Nullable
        Frame add(byte octet) {
            if (octet == FLAG) return end();
            if (frame.hasRemaining() && octet != ESCAPE) frame.put((byte) (escaped ? octet ^ FLIP : octet));
            escaped = octet == ESCAPE;
            return null;
        }

        private @Nullable Frame end() {
            int length = frame.position() - CHECK;
            if (frame.position() == 0) return null;
            frame.clear();
            escaped = false;
            if (length < HEADER || checksum(frame, length) != frame.getInt(length)) {
                damaged++;
                return null;
            }
            return new Frame(
                    frame.get(0) & 0xFF,
                    frame.getInt(1),
                    ByteBuffer.allocate(length - HEADER)
                            .put(frame.slice(HEADER, length - HEADER))
                            .flip());
        }

        long damaged() {
            return damaged;
        }
    }
}
