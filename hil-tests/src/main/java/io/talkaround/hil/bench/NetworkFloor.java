package io.talkaround.hil.bench;

import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.util.List;

/** What the radio adds to a floor request through a server. */
final class NetworkFloor implements Measurement {
    /** A round trip over LTE. A grant that comes sooner than 30 ms has to wait for the first frame to be spoken. */
    private static final long ROUND_TRIP_MS = 60;

    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        Samples request = new Samples();
        Samples speech = new Samples();
        try (StopwatchServer server = new StopwatchServer(bench.net)) {
            RadioProcess radio = bench.radio("ann", 1, server.networkTable());
            radio.await("service", event -> event.text("mode").equals("network"));
            radio.send("ptt down");
            radio.await("floor-granted");
            for (int i = bench.times(100); i > 0; i--) {
                radio.send("ptt up");
                radio.await("floor-idle");
                Thread.sleep(50);
                long pressNs = System.nanoTime();
                radio.send("ptt down");
                request.add(server.requests.nsAfter(pressNs));
                Thread.sleep(ROUND_TRIP_MS + i % 20); // at every phase of the 20 ms frame
                long grantNs = System.nanoTime();
                server.grant();
                speech.add(server.speech.nsAfter(grantNs));
            }
        }
        return List.of(
                request.percentile("network-press-to-request", 50),
                request.percentile("network-press-to-request", 95).atMost(5),
                speech.percentile("network-granted-to-speech", 50),
                speech.percentile("network-granted-to-speech", 95).atMost(5));
    }
}
