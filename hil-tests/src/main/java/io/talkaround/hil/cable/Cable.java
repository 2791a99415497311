package io.talkaround.hil.cable;

import io.talkaround.hil.process.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Joins two pseudo-terminals as a serial cable would: at its speed, and with its noise. */
public final class Cable implements AutoCloseable {
    private static final int PIECE = 64;

    private final Terminal bench, radio;
    private final int baud;
    private final double noise;
    private final List<Thread> wires;
    private final AtomicLong spoilt = new AtomicLong();
    private volatile boolean closed;
    private volatile long firstOctetNs;

    /** {@code noise} is the chance that an octet is changed or lost. Each takes the time of 10 bits. */
    public Cable(Path benchEnd, Path radioEnd, int baud, double noise) throws IOException {
        this.baud = baud;
        this.noise = noise;
        bench = new Terminal(benchEnd);
        radio = new Terminal(radioEnd);
        wires = List.of(
                new Thread(() -> carry(bench, radio, new Random(1)), "cable out"),
                new Thread(() -> carry(radio, bench, new Random(2)), "cable back"));
        wires.forEach(Thread::start);
    }

    public long spoiltOctets() {
        return spoilt.get();
    }

    public long firstOctetNs() {
        return firstOctetNs;
    }

    private void carry(Terminal from, Terminal to, Random random) {
        long freeAtNs = System.nanoTime();
        while (!closed) {
            byte[] octets = from.read();
            if (octets.length == 0) {
                Terminal.await(List.of(from), 100);
                freeAtNs = System.nanoTime();
            } else if (firstOctetNs == 0) {
                firstOctetNs = System.nanoTime();
            }
            for (int at = 0; at < octets.length; at += PIECE) {
                byte[] piece = Arrays.copyOfRange(octets, at, Math.min(octets.length, at + PIECE));
                freeAtNs += piece.length * 10_000_000_000L / baud;
                while (System.nanoTime() - freeAtNs < 0) LockSupport.parkNanos(freeAtNs - System.nanoTime());
                to.write(spoil(piece, random));
            }
        }
    }

    private byte[] spoil(byte[] piece, Random random) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte octet : piece) {
            boolean hit = random.nextDouble() < noise;
            if (hit) spoilt.incrementAndGet();
            if (!hit) out.write(octet);
            else if (random.nextBoolean()) out.write(octet ^ (1 << random.nextInt(8)));
        }
        return out.toByteArray();
    }

    /** Pulls it out: both ports vanish. */
    @Override
    public void close() throws IOException {
        if (closed) return;
        closed = true;
        try {
            for (Thread wire : wires) wire.join();
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            bench.close();
            radio.close();
        }
    }
}
