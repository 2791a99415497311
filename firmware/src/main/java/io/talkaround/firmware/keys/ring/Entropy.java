package io.talkaround.firmware.keys.ring;

import java.io.DataInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.random.RandomGenerator;

/** The kernel's secure random numbers, for any thread. SecureRandom gives the same and costs megabytes. */
public final class Entropy implements RandomGenerator {
    public static final Entropy SOURCE = new Entropy();

    private Entropy() {}

    /** Unlike /dev/urandom, /dev/random waits until the kernel's generator is seeded. */
    @Override
    public void nextBytes(byte[] bytes) {
        try (DataInputStream in = new DataInputStream(new FileInputStream("/dev/random"))) {
            in.readFully(bytes);
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
    }

    @Override
    public long nextLong() {
        byte[] bytes = new byte[Long.BYTES];
        nextBytes(bytes);
        return ByteBuffer.wrap(bytes).getLong();
    }
}
