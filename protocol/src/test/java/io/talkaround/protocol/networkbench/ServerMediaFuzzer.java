package io.talkaround.protocol.networkbench;

import io.talkaround.protocol.fuzz.Corpus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** A server's floor control and RTP, through the on-network client. */
public final class ServerMediaFuzzer {
    private static final List<String> COMMANDS =
            List.of("press", "release", "speaks", "position", "leave queue", "emergency", "200", "1500 ms");

    private ServerMediaFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        for (String message : List.of(
                "Granted 10s ack",
                "Taken B ack #7 G",
                "Taken C I talkers=BC",
                "Deny 1",
                "Idle #9",
                "Revoke 4",
                "Position 1",
                "Cancelled",
                "Released B"))
            Corpus.add(List.of(new byte[] {0}, ServerNotation.floor(message), ServerNotation.speech("B")));
    }

    public static void fuzzerTestOneInput(byte[] input) {
        NetworkBench radio = NetworkBench.inService().after("INVITE");
        radio.hush();
        for (byte[] step : Corpus.packets(input)) {
            if (step.length < 2) radio.give(COMMANDS.get(step.length == 0 ? 0 : step[0] & 7));
            else if (radio.server.ports.isEmpty()) return;
            else if (step[1] == (byte) 0xCC) radio.server.ports.get(0).receiver.onFloorControl(ByteBuffer.wrap(step));
            else radio.server.ports.get(0).receiver.onSpeech(ByteBuffer.wrap(step));
        }
    }
}
