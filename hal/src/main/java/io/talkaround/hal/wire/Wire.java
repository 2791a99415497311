package io.talkaround.hal.wire;

import io.talkaround.hal.HalException;

/** An open device. Any failure means that it has gone: close it, and find it again by its stable path. */
public interface Wire extends AutoCloseable {
    /** How many octets came; 0 if none did in time. It may return early. */
    int read(byte[] into, long timeoutMs) throws HalException;

    void write(byte[] octets) throws HalException;

    @Override
    void close();
}
