package io.talkaround.firmware.mmi;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** Cuts a stream of bytes into commands. Lines end in LF, CR or both; blank ones and byte-order marks are skipped. */
final class CommandLines {
    static final int MAX_LINE_BYTES = 1024;

    private final Operator operator;
    private final ByteBuffer line = ByteBuffer.allocate(MAX_LINE_BYTES);
    private boolean tooLong;

    CommandLines(Operator operator) {
        this.operator = operator;
    }

    void add(byte[] bytes, int count) {
        for (int i = 0; i < count; i++) {
            if (bytes[i] == '\n' || bytes[i] == '\r') endLine();
            else if (line.hasRemaining()) line.put(bytes[i]);
            else refuseOnce();
        }
    }

    /** Also for the end of input: the last line needs no line end. */
    void endLine() {
        String text = new String(line.array(), 0, line.position(), UTF_8).replace("\uFEFF", "");
        boolean skipped = tooLong || text.replace("\0", "").isBlank();
        line.clear();
        tooLong = false;
        if (skipped) return;
        if (text.indexOf('\0') >= 0)
            operator.refuse("The line holds NUL bytes, as UTF-16 does. Send commands as UTF-8.");
        else operator.obey(text);
    }

    private void refuseOnce() {
        if (!tooLong) operator.refuse("A command has at most " + MAX_LINE_BYTES + " bytes. The line is ignored.");
        tooLong = true;
    }
}
