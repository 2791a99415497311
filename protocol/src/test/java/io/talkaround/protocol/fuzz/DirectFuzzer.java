package io.talkaround.protocol.fuzz;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** MONP, its SDP, floor control and RTP, through the whole off-network client. */
public final class DirectFuzzer {
    private DirectFuzzer() {}

    /** What radio B sends, and what A's user does, as the two take turns at random. */
    public static void fuzzerInitialize() throws IOException {
        Random random = new Random(1);
        for (int seed = 0; seed < 200; seed++) {
            DirectRadio a = new DirectRadio("a"), b = new DirectRadio("b");
            List<byte[]> steps = new ArrayList<>();
            while (steps.size() < 30) {
                byte[] command = {(byte) random.nextInt(DirectRadio.PRESS, 16)};
                boolean waits = command[0] == DirectRadio.WAIT || command[0] > DirectRadio.DOWNGRADE,
                        ofA = random.nextBoolean();
                if (waits || ofA) {
                    steps.add(command);
                    a.take(command);
                }
                if (waits || !ofA) b.take(command);
                a.sent.forEach(b::take);
                a.sent.clear();
                steps.addAll(b.sent);
                b.sent.forEach(a::take);
                b.sent.clear();
            }
            Corpus.add(steps);
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        Corpus.packets(input).forEach(new DirectRadio("a")::take);
    }
}
