package io.talkaround.flash.serial;

import java.io.IOException;

/** A serial line, which may lose or change any octet, and its clock. */
public interface Line {
    /** Returns 0 if nothing has come after a short wait. */
    int read(byte[] into) throws IOException;

    void write(byte[] octets);

    int baud();

    long nowMs();
}
