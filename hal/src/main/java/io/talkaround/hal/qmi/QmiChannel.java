package io.talkaround.hal.qmi;

import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.wire.Pulse;
import io.talkaround.hal.wire.Wire;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Requests, their responses, and indications at any moment; and the client IDs, of which a modem has few. */
final class QmiChannel {
    private static final int ALLOCATE = 0x22;
    private static final int RELEASE = 0x23;
    private static final int SYNC = 0x27;
    private static final int RESULT = 2;
    private static final int CALL_END_REASON = 0x11;
    private static final int REASON_FROM_3GPP = 6;
    private static final int INVALID_CLIENT = 7;
    private static final int CALL_FAILED = 14;
    private static final int NO_EFFECT = 26;
    private static final int EVERY_CLIENT = 0xFF;
    private static final int MAX_FRAME = 8192;

    private final Wire wire;
    private final ModemState state;
    private final Consumer<QmiMessage> onIndication;
    private final Map<Integer, Integer> clients = new LinkedHashMap<>();
    private final byte[] chunk = new byte[MAX_FRAME];
    private final ByteBuffer pending = ByteBuffer.allocate(2 * MAX_FRAME).order(ByteOrder.LITTLE_ENDIAN);
    private int transaction;
    private boolean greeted;

    QmiChannel(Wire wire, ModemState state, Consumer<QmiMessage> onIndication) {
        this.wire = wire;
        this.state = state;
        this.onIndication = onIndication;
    }

    /** Sync frees the clients that a crash left behind. */
    void greet(long timeoutMs, int... services) throws HalException, ModemRefusal {
        ask(QmiMessage.CTL, SYNC, Map.of(), timeoutMs);
        for (int service : services) allocate(service, timeoutMs);
        greeted = true;
    }

    void allocate(int service, long timeoutMs) throws HalException, ModemRefusal {
        int client = ask(QmiMessage.CTL, ALLOCATE, Map.of(1, new byte[] {(byte) service}), timeoutMs)
                .u8(1, 1);
        if (client < 0) throw new ModemRefusal("The request for a QMI client", ModemRefusal.UNSPECIFIED, 0);
        clients.put(service, client);
    }

    boolean hasClient(int service) {
        return clients.containsKey(service);
    }

    QmiMessage ask(int service, int id, Map<Integer, byte[]> tlvs, long timeoutMs) throws HalException, ModemRefusal {
        tell(service, id, tlvs);
        String name = String.format("QMI message 0x%02X of service %d", id, service);
        long deadlineMs = Pulse.nowMs() + timeoutMs;
        while (Pulse.nowMs() < deadlineMs) {
            QmiMessage reply = listen(deadlineMs);
            if (reply == null) continue;
            if (reply.service() != service || reply.transaction() != transaction || reply.id() != id) {
                state.countIgnored();
                continue;
            }
            int error = reply.u16(RESULT, 2);
            if (reply.u16(RESULT, 0) == 0 || error == NO_EFFECT) return reply;
            if (error == INVALID_CLIENT) throw restarted();
            boolean hasCause = error == CALL_FAILED && reply.u16(CALL_END_REASON, 0) == REASON_FROM_3GPP;
            throw new ModemRefusal(name, error, hasCause ? reply.u16(CALL_END_REASON, 2) : 0);
        }
        throw new ModemRefusal(name, ModemRefusal.NO_ANSWER, 0);
    }

    private void tell(int service, int id, Map<Integer, byte[]> tlvs) throws HalException {
        transaction = transaction % 0xFF + 1; // never 0, and CTL has one octet for it
        int client = clients.getOrDefault(service, 0);
        wire.write(new QmiMessage(service, client, QmiMessage.Kind.REQUEST, transaction, id, tlvs).toFrame());
    }

    /** Deals with one frame, and returns it if it is a response to one of our clients. */
    @Nullable
    QmiMessage listen(long deadlineMs) throws HalException {
        byte[] frame = nextFrame(deadlineMs);
        if (frame == null) return null;
        QmiMessage message = QmiMessage.parse(frame);
        if (message == null
                || (message.client() != EVERY_CLIENT
                        && message.client() != clients.getOrDefault(message.service(), 0))) {
            state.countIgnored();
            return null;
        }
        if (message.kind() == QmiMessage.Kind.RESPONSE) return message;
        if (greeted && message.service() == QmiMessage.CTL && message.id() == SYNC) throw restarted();
        if (message.kind() == QmiMessage.Kind.INDICATION) onIndication.accept(message);
        return null;
    }

    /** Releasing the WDS client also ends its bearer. */
    void close() {
        try {
            for (Map.Entry<Integer, Integer> client : clients.entrySet()) {
                byte[] which = {client.getKey().byteValue(), client.getValue().byteValue()};
                tell(QmiMessage.CTL, RELEASE, Map.of(1, which));
            }
            if (!clients.isEmpty()) LockSupport.parkNanos(50_000_000); // closing cdc-wdm cancels a write in flight
        } catch (HalException gone) {
            state.countIgnored(); // and its clients with it
        } finally {
            wire.close();
        }
    }

    private byte @Nullable [] nextFrame(long deadlineMs) throws HalException {
        while (true) {
            if (pending.position() >= 3) {
                int length = 1 + pending.getChar(1);
                // QMUX has no checksum and no escapes, so there is no finding the next frame.
                if (pending.get(0) != QmiMessage.MARKER || length > MAX_FRAME) {
                    throw new HalException(
                            "The modem sent something that is not QMI. Check the qmi port in the board file.");
                }
                if (pending.position() >= length) {
                    byte[] frame = new byte[length];
                    pending.flip().get(frame).compact();
                    return frame;
                }
            }
            long leftMs = deadlineMs - Pulse.nowMs();
            if (leftMs <= 0) return null;
            pending.put(chunk, 0, wire.read(chunk, leftMs));
        }
    }

    private HalException restarted() {
        clients.clear();
        return new HalException("The modem has restarted. If that recurs, check its power supply.");
    }
}
