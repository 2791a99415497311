package io.talkaround.firmware.pcap;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.thread.Worker;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;

/** {@code --pcap}: the core fills one buffer while the worker writes the other to the file. */
public final class PcapRecorder implements Tap {
    private static final int BUFFER_BYTES = 256 * 1024;

    private final Path path;
    private final OutputStream file;
    private final Worker worker;
    private final Consumer<String> fault;
    private final PcapFormat format = new PcapFormat();
    private final Runnable write = this::write;
    private final long utcOffsetMicros =
            ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now()) - System.nanoTime() / 1000;

    private ByteBuffer filling = ByteBuffer.allocate(BUFFER_BYTES);
    private ByteBuffer writing = ByteBuffer.allocate(BUFFER_BYTES);
    private boolean writeIsDue;
    private boolean failed;
    private long dropped;

    public PcapRecorder(Path path, Worker worker, Consumer<String> fault) throws Failure {
        this.path = path;
        this.worker = worker;
        this.fault = fault;
        try {
            file = Files.newOutputStream(path);
            file.write(PcapFormat.fileHeader());
        } catch (IOException trouble) {
            throw Failure.badInput(cannotWrite(trouble) + " Give --pcap another file.");
        }
    }

    @Override
    public synchronized void onDatagram(InetSocketAddress from, InetSocketAddress to, ByteBuffer payload) {
        if (failed || filling.remaining() < PcapFormat.OVERHEAD + payload.remaining()) dropped++;
        else format.record(filling, utcOffsetMicros + System.nanoTime() / 1000, from, to, payload);
        if (!writeIsDue && !failed) writeIsDue = worker.submit(write);
    }

    /** Datagrams that are not in the file. */
    public synchronized long dropped() {
        return dropped;
    }

    @SuppressWarnings("ByteBufferBackingArray") // both buffers come from allocate()
    private void write() {
        ByteBuffer full = swap();
        try {
            file.write(full.array(), 0, full.position());
        } catch (IOException trouble) {
            synchronized (this) {
                failed = true;
            }
            fault.accept(cannotWrite(trouble) + " The radio goes on without it.");
        }
    }

    private synchronized ByteBuffer swap() {
        ByteBuffer full = filling;
        filling = writing.clear();
        writing = full;
        writeIsDue = false;
        return full;
    }

    private String cannotWrite(IOException trouble) {
        return "The capture " + path + " cannot be written: " + FileTrouble.cause(trouble) + ".";
    }
}
