package io.talkaround.hal.qmi;

import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.wire.ModemRequests;
import io.talkaround.hal.wire.PlainSettings;
import io.talkaround.hal.wire.ScriptedWire;
import io.talkaround.hal.wire.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;

public final class QmiFuzzer {
    private QmiFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        byte[] card = HexFormat.of().parseHex("0001ffffffffffff0101000000000102070300000001a00002030a01030a");
        Files.write(
                Path.of(System.getProperty("corpus"), "seed"),
                new QmiMessage(11, 1, QmiMessage.Kind.RESPONSE, 1, 0x2F, Map.of(2, new byte[4], 0x10, card)).toFrame());
    }

    /** The input is the stream from the modem, and then also the body of the answer to each request. */
    public static void fuzzerTestOneInput(byte[] input) {
        QmiMessage message = QmiMessage.parse(input);
        ModemRequests.makeAll(modemOn(new ScriptedWire(input, 50)));
        if (message != null) ModemRequests.makeAll(modemOn(answering(message)));
    }

    private static QmiModem modemOn(Wire wire) {
        return new QmiModem(wire, PlainSettings.MODEM, new ModemState(covered -> {}));
    }

    private static Wire answering(QmiMessage body) {
        return new Wire() {
            private Wire next = new ScriptedWire(new byte[0], 1);

            @Override
            public int read(byte[] into, long timeoutMs) throws HalException {
                return next.read(into, timeoutMs);
            }

            @Override
            public void write(byte[] octets) {
                QmiMessage request = QmiMessage.parse(octets);
                ByteArrayOutputStream answer = new ByteArrayOutputStream();
                answer.writeBytes(body.toFrame());
                answer.writeBytes(new QmiMessage(
                                request.service(),
                                request.client(),
                                QmiMessage.Kind.RESPONSE,
                                request.transaction(),
                                request.id(),
                                body.tlvs())
                        .toFrame());
                next = new ScriptedWire(answer.toByteArray(), 4096);
            }

            @Override
            public void close() {}
        };
    }
}
