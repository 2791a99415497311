package io.talkaround.hal.gpio;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Version 2 of linux/gpio.h (Linux 5.10). Its structures are laid out alike on 32 and on 64 bits. */
final class Uapi {
    static final int NAME_BYTES = 32;

    static final int GET_CHIP_INFO = 0x8044B401, CHIP_INFO_BYTES = 68;
    static final int CHIP_NAME_AT = 0, CHIP_LABEL_AT = 32, CHIP_LINES_AT = 64;
    static final int GET_LINE_INFO = 0xC100B405, LINE_INFO_BYTES = 256;
    static final int LINE_NAME_AT = 0, LINE_CONSUMER_AT = 32, LINE_OFFSET_AT = 64;
    static final int GET_LINE = 0xC250B407, REQUEST_BYTES = 592;
    static final int REQUEST_OFFSET_AT = 0, REQUEST_CONSUMER_AT = 256, REQUEST_FLAGS_AT = 288;
    static final int REQUEST_LINES_AT = 560, REQUEST_FD_AT = 588;
    static final int ACTIVE_LOW = 2, INPUT = 4, OUTPUT = 8, BOTH_EDGES = 16 | 32, PULL_UP = 256, PULL_DOWN = 512;
    static final int GET_VALUES = 0xC010B40E, SET_VALUES = 0xC010B40F, VALUES_BYTES = 16;
    static final int VALUES_BITS_AT = 0, VALUES_MASK_AT = 8;
    static final int EVENT_BYTES = 48, EVENT_TIME_AT = 0, EVENT_ID_AT = 8, BECAME_ACTIVE = 1;

    private Uapi() {}

    static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    static String name(ByteBuffer struct, int at) {
        int length = 0;
        while (length < NAME_BYTES && struct.get(at + length) != 0) length++;
        return UTF_8.decode(struct.slice(at, length)).toString();
    }
}
