package io.talkaround.firmware.sip;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;

/** Turns TLS records into plain octets and back. The handshake's arithmetic is done off the core. */
final class Tls {
    private final SSLEngine engine;
    private final Sockets sockets;
    private final Consumer<ByteBuffer> onPlain;
    private final Consumer<ByteBuffer> onRecord;
    private final Runnable onResumed;
    private final ByteBuffer plain;
    private final ByteBuffer records;
    private final Deque<ByteBuffer> waiting = new ArrayDeque<>();
    private boolean busy;

    Tls(
            SSLEngine engine,
            Sockets sockets,
            Consumer<ByteBuffer> onPlain,
            Consumer<ByteBuffer> onRecord,
            Runnable onResumed) {
        this.engine = engine;
        this.sockets = sockets;
        this.onPlain = onPlain;
        this.onRecord = onRecord;
        this.onResumed = onResumed;
        plain = ByteBuffer.allocate(engine.getSession().getApplicationBufferSize());
        records = ByteBuffer.allocate(engine.getSession().getPacketBufferSize());
    }

    /** While the worker has the engine, any call to it would wait. */
    boolean isBusy() {
        return busy;
    }

    boolean isEstablished() {
        return !busy && engine.getHandshakeStatus() == SSLEngineResult.HandshakeStatus.NOT_HANDSHAKING;
    }

    void send(byte[] message) throws IOException {
        waiting.add(ByteBuffer.wrap(message));
        sendWaiting();
    }

    /** Takes all the whole records that it can. */
    void advance(ByteBuffer received) throws IOException {
        boolean more = true;
        while (more && !busy) {
            switch (engine.getHandshakeStatus()) {
                case NEED_TASK -> delegate();
                case NEED_WRAP -> wrap(ByteBuffer.allocate(0));
                default -> more = unwrap(received);
            }
        }
        sendWaiting();
    }

    private void sendWaiting() throws IOException {
        while (!waiting.isEmpty() && isEstablished()) {
            wrap(waiting.element());
            if (!waiting.element().hasRemaining()) waiting.remove();
        }
    }

    private void wrap(ByteBuffer source) throws IOException {
        check(engine.wrap(source, records.clear()));
        onRecord.accept(
                ByteBuffer.allocate(records.position()).put(records.flip()).flip());
    }

    private boolean unwrap(ByteBuffer received) throws IOException {
        SSLEngineResult result = check(engine.unwrap(received, plain.clear()));
        onPlain.accept(plain.flip());
        return result.getStatus() == SSLEngineResult.Status.OK;
    }

    private static SSLEngineResult check(SSLEngineResult result) throws IOException {
        if (result.getStatus() == SSLEngineResult.Status.CLOSED) throw new EOFException();
        if (result.getStatus() == SSLEngineResult.Status.BUFFER_OVERFLOW)
            throw new SSLException("a record is too large");
        return result;
    }

    private void delegate() throws IOException {
        busy = sockets.slow.submit(() -> {
            for (Runnable task = engine.getDelegatedTask(); task != null; task = engine.getDelegatedTask()) task.run();
            sockets.loop.postSurely(() -> {
                busy = false;
                onResumed.run();
            });
        });
        if (!busy) throw new IOException("the handshake cannot be computed in time");
    }
}
