package io.talkaround.protocol.security.keys;

import java.io.ByteArrayOutputStream;

/** Writes what a {@link Cursor} reads. */
final class Pen {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    Pen u8(int... values) {
        for (int value : values) out.write(value);
        return this;
    }

    Pen number(int octets, long value) {
        for (int i = octets - 1; i >= 0; i--) out.write((int) (value >> (8 * i)));
        return this;
    }

    Pen put(byte[] bytes) {
        out.writeBytes(bytes);
        return this;
    }

    Pen counted(int lengthOctets, byte[] bytes) {
        return number(lengthOctets, bytes.length).put(bytes);
    }

    byte[] bytes() {
        return out.toByteArray();
    }
}
