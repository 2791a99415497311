package io.talkaround.hil.bench;

import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.util.List;

/** Two radios in one group. */
record Pair(RadioProcess talker, RadioProcess listener) {

    /** Returns the moment of the press, once the floor is had. */
    long press() throws IOException {
        long pressNs = System.nanoTime();
        talker.send("ptt down");
        talker.await("floor-granted");
        return pressNs;
    }

    void release() throws IOException {
        talker.send("ptt up");
        talker.await("floor-idle");
        listener.await("floor-idle");
    }

    Pair swapped() {
        return new Pair(listener, talker);
    }

    List<Process> processes() {
        return List.of(talker.process(), listener.process());
    }

    /** By both radios, so far. */
    long allocatedBytes(String... threads) throws IOException {
        long bytes = 0;
        for (RadioEvent status : List.of(talker.status(), listener.status())) {
            for (String thread : threads) bytes += status.number("allocated-bytes", thread);
        }
        return bytes;
    }

    long packetsSent() throws IOException {
        return talker.status().number("counters", "packets-sent");
    }

    double residentMib() throws IOException {
        return Math.max(Usage.residentMib(talker.process()), Usage.residentMib(listener.process()));
    }

    void close() {
        talker.close();
        listener.close();
    }
}
