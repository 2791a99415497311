package io.talkaround.hal.wire;

import io.talkaround.hal.HalException;

/** Gives back the same octets after every write, a few at a time. */
public final class ScriptedWire implements Wire {
    private final byte[] octets;
    private final int chunk;
    private int at;

    public ScriptedWire(byte[] octets, int chunk) {
        this.octets = octets;
        this.chunk = chunk;
    }

    @Override
    public int read(byte[] into, long timeoutMs) throws HalException {
        if (at == octets.length) throw new HalException("end of script");
        int count = Math.min(Math.min(chunk, into.length), octets.length - at);
        System.arraycopy(octets, at, into, 0, count);
        at += count;
        return count;
    }

    @Override
    public void write(byte[] ignored) {
        at = 0;
    }

    @Override
    public void close() {}
}
