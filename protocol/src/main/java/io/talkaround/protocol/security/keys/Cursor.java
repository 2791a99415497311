package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Refusal;
import java.util.Arrays;

/** Reads the big-endian fields of a key message, and refuses to pass its end. */
final class Cursor {
    private final byte[] bytes;
    private int at;

    Cursor(byte[] bytes) {
        this.bytes = bytes;
    }

    int left() {
        return bytes.length - at;
    }

    byte[] take(int octets) throws Refusal {
        if (octets > left()) throw new Refusal("The key message is cut short.");
        at += octets;
        return Arrays.copyOfRange(bytes, at - octets, at);
    }

    long number(int octets) throws Refusal {
        long value = 0;
        for (byte octet : take(octets)) value = value << 8 | (octet & 0xFF);
        return value;
    }

    int u8() throws Refusal {
        return (int) number(1);
    }

    /** A length of one or two octets, and then that many. */
    byte[] counted(int lengthOctets) throws Refusal {
        return take((int) number(lengthOctets));
    }
}
